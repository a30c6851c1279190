#include <algorithm>

#include <ravine/experiments/report/headline.hpp>
#include <ravine/experiments/report/sections.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

std::string listed(std::vector<std::string> names) {
  const std::string last = names.back();
  names.pop_back();
  return names.empty() ? last : concat(join(names, ", "), " and ", last);
}

/// Two methods, problem by problem. A win is a problem solved with fewer evaluations, or solved by one alone.
struct Duel {
  std::size_t rival;
  Count wins, losses;

  /// How readily chance would give the first method such a lead.
  [[nodiscard]] double chance() const { return wins > losses ? sign_test(wins, losses) : 1; }
};

Duel closest_duel(const Contest& contest, const std::vector<Standing>& field) {
  const auto costs = [&](const Standing& of) {
    return contest.evaluations.col(static_cast<Index>(of.method)).array();
  };
  std::vector<Duel> duels;
  for (std::size_t k = 1; k < field.size(); ++k)
    duels.push_back({field[k].method, (costs(field[0]) < costs(field[k])).count(),
                     (costs(field[0]) > costs(field[k])).count()});
  return std::ranges::max(duels, {}, &Duel::chance);
}

/// The best method solves as many problems as any, and wins every duel by more than chance.
std::string best_method(const Results& results, std::vector<Standing> field, const std::string& among) {
  if (!results.missing.empty()) return "No method is named the best while runs are missing.";
  const Contest& contest = results.contests[0];
  const auto name = [&](std::size_t method) { return results.study.methods[method].name; };
  const Duel first = closest_duel(contest, field);
  const std::size_t leader = field[0].method;
  for (std::size_t k = 0; k < field.size() && field[k].solved == field[0].solved; ++k) {
    std::swap(field[0], field[k]);
    const Duel duel = closest_duel(contest, field);
    if (duel.chance() >= significance) continue;
    return concat("The best method here", among, " is ", name(field[0].method),
                  ": against its closest rival, ", name(duel.rival), ", it did better on ",
                  counted(duel.wins, "problem"), " and worse on ", duel.losses, ".");
  }
  return concat("The runs single out no best method", among, ": ", name(leader), " did better than ",
                name(first.rival), " on ", counted(first.wins, "problem"), " and worse on ", first.losses,
                ", which chance could explain.");
}

std::string most_solved(const Results& results) {
  const Contest& contest = results.contests[0];
  const Count most = contest.standings[0].solved;
  const std::string where = concat("At ", contest_text(results.study, contest, "eps"), ", ");
  if (most == 0) return where + "no method solved any problem.";
  std::vector<std::string> names;
  for (const Standing& standing : contest.standings) {
    if (standing.solved == most) names.push_back(results.study.methods[standing.method].name);
  }
  constexpr std::size_t most_named = 4;
  const std::string who = names.size() > most_named ? concat(names.size(), " methods") : listed(names);
  std::string others;
  if (names.size() < contest.standings.size()) {
    const Count next = contest.standings[names.size()].solved;
    others = concat(", and no other method ", next > 0 ? concat("more than ", next) : "any");
  }
  return concat(where, who, names.size() > 1 ? " each" : "", " solved ", most, " of ",
                counted(std::ssize(results.problems), "problem"), others, ".");
}

/// The same counts as in the summary's columns, contest by contest.
std::string doubted_runs(const Results& results, Doubt doubt) {
  constexpr std::array what{
      "False claims of success",
      "Successes far above the least value without convexity, which may be local minima", "Values below f*"};
  constexpr std::size_t most_named = 6;
  std::vector<std::string> parts;
  for (const Contest& contest : results.contests) {
    if (const Count count = contest.doubted(doubt); count > 0)
      parts.push_back(concat(count, " at ", contest_text(results.study, contest, "eps")));
  }
  if (parts.empty()) return "";
  if (parts.size() > most_named) {
    parts.resize(most_named);
    parts.back() = "more at larger eps";
  }
  return concat(what.at(static_cast<std::size_t>(doubt)), ": ", join(parts, "; "),
                ". See tables/false-claims.csv.");
}

}  // namespace

std::vector<std::string> headline(const Results& results) {
  if (results.problems.empty()) return {"The study has only saddle problems. Their runs are in runs.csv."};
  const std::vector<Standing>& all = results.contests[0].standings;
  std::vector<Standing> untold;
  std::vector<std::string> told, told_terms;
  for (const Standing& standing : all) {
    const std::size_t m = standing.method;
    if (results.told_f_star[m]) told.push_back(results.study.methods[m].name);
    if (results.told_terms[m]) told_terms.push_back(results.study.methods[m].name);
    if (!results.told_f_star[m] && !results.told_terms[m]) untold.push_back(standing);
  }
  std::vector<std::string> sentences{most_solved(results)};
  if (const auto count = std::ranges::count(results.problems, false, &Instance::trusted); count > 0)
    sentences.push_back(
        concat("But on ", counted(count, "problem"),
               " no run succeeded and f* is unknown, so there solved means only the least value reached."));
  if (!told.empty())
    sentences.push_back(concat(listed(told), told.size() == 1 ? " was" : " were",
                               " told f*, which a real problem seldom gives."));
  if (!told_terms.empty())
    sentences.push_back(concat(listed(told_terms), told_terms.size() == 1 ? " was" : " were",
                               " told the terms of f, where the others see only their sum."));
  if (const double share = results.study.limits.rel_eps; share > 0)
    sentences.push_back(concat("On each problem, ε counts as at least ", share, " of |f*|."));
  const bool apart = untold.size() < all.size() && untold.size() > 1;
  const std::vector<Standing>& field = apart ? untold : all;
  if (field.size() > 1 && field[0].solved > 0)
    sentences.push_back(best_method(results, field, apart ? " among the others" : ""));
  return sentences;
}

std::vector<std::string> cautions(const Results& results) {
  std::vector<std::string> lines;
  if (!results.missing.empty())
    lines.push_back(concat(results.missing.size(), " of ", results.runs,
                           " runs are missing, and count as unsolved; see tables/missing.csv."));
  if (results.failed > 0)
    lines.push_back(
        concat("Runs that failed or crashed: ", results.failed, "; runs.csv has their messages."));
  if (results.by_other_builds > 0)
    lines.push_back(concat("Runs made by another build of ravine: ", results.by_other_builds, "."));
  if (results.processors.size() > 1) {
    std::vector<std::string> shares;
    for (const auto& [processor, count] : results.processors)
      shares.push_back(concat(count, " on ", processor));
    lines.push_back(concat("The runs were made on different processors, so their seconds do not compare: ",
                           join(shares, "; "), "."));
  }
  for (const Doubt doubt : all_doubts) lines.push_back(doubted_runs(results, doubt));
  std::erase(lines, "");
  return lines;
}

}  // namespace ravine::detail
