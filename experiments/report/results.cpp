#include <algorithm>

#include <ravine/experiments/case/guest.hpp>
#include <ravine/experiments/report/results.hpp>
#include <ravine/solvers/run/plan.hpp>
#include <ravine/solvers/support/numbers.hpp>

namespace ravine::detail {
namespace {

/// A method's own test may be off by a modest factor. A claim this many times ε too high is beyond that.
constexpr double false_claim_factor = 100;
/// A published f* has about ten digits.
constexpr double f_star_rounding = 1e-9;

double evaluations_until(const RunRecord& run, const Instance& problem, double gap) {
  // Either passed the target on its way to nowhere.
  const bool still_falls = run.check == CheckStatus::refuted && run.f && problem.gap(*run.f) < -gap;
  if (run.status == Status::unbounded || still_falls) return infinity;
  const auto first =
      std::ranges::find_if(run.progress, [&](const auto& point) { return problem.gap(point[1]) <= gap; });
  return first == run.progress.end() ? infinity : (*first)[0];
}

/// f(x0) − f*. From an infeasible start, the worst first feasible value stands in.
double first_gap(const std::vector<const RunRecord*>& runs, const Instance& problem) {
  double gap = -infinity;
  for (const RunRecord* run : runs) {
    if (run != nullptr && !run->progress.empty()) gap = std::max(gap, problem.gap(run->progress[0][1]));
  }
  return gap;
}

}  // namespace

std::string_view describe(Doubt doubt) {
  return std::array{"false claim", "false claim, or a local minimum", "below f*"}.at(
      static_cast<std::size_t>(doubt));
}

Count Contest::doubted(Doubt doubt) const {
  Count count = 0;
  for (const Standing& standing : standings) count += standing.doubted.at(static_cast<std::size_t>(doubt));
  return count;
}

Results::Results(const Study& the_study, const Records& the_records)
    : study(the_study), records(the_records), told_f_star(study.methods.size()), told_terms(told_f_star) {
  find_problems();
  survey_runs();
  for (std::size_t e = 0; e < study.eps.size(); ++e) {
    for (std::size_t k = 0; k < study.radii.size(); ++k) contests.push_back({e, k});
  }
  std::ranges::stable_sort(contests, {}, [&](const Contest& contest) { return study.eps[contest.eps]; });
  for (Contest& contest : contests) {
    add_costs(contest);
    for (std::size_t m = 0; m < study.methods.size(); ++m) contest.standings.push_back(standing(contest, m));
    std::ranges::stable_sort(contest.standings, std::greater(),
                             [](const Standing& one) { return std::pair(one.solved, one.cheapest); });
  }
}

void Results::find_problems() {
  for (std::size_t f = 0; f < study.functions.size(); ++f) {
    for (std::size_t s = 0; s < study.functions[f].sizes.size(); ++s) {
      const StudyFunction::Size& facts = study.functions[f].sizes[s];
      if (!facts.saddle)
        problems.push_back(
            {f, s, facts, facts.f_star ? facts.low(*facts.f_star) : infinity, facts.f_star.has_value()});
    }
  }
  for (const GridPoint& at : study.grid()) {
    const Instance* found = problem_at(at);
    const RunRecord* run = found == nullptr || found->facts.f_star || at.repeat > 0 ? nullptr : find(at);
    if (run == nullptr) continue;
    Instance& problem = problems[found - problems.data()];
    if (run->f) problem.f_low = std::min(problem.f_low, problem.facts.low(*run->f));
    problem.trusted = problem.trusted || is_success(run->status);
  }
}

void Results::survey_runs() {
  for (const GridPoint& at : study.grid()) {
    ++runs;
    const RunRecord* run = find(at);
    if (run == nullptr) {
      missing.push_back(at);
      continue;
    }
    if (doubt(at)) doubted.push_back(at);
    failed += run->status == Status::failed ? 1 : 0;
    by_other_builds += run->build != study.build ? 1 : 0;
    if (!run->processor.empty()) ++processors[run->processor];
    // The records of version 0.1.0 show it only by the status.
    const bool stopped_at_f_star = run->status == Status::target_reached && study.limits.stop == Stop::own;
    if (run->fields.contains(told_f_star_detail) || stopped_at_f_star) told_f_star[at.method] = true;
    if (run->fields.contains(told_terms_detail)) told_terms[at.method] = true;
  }
}

const RunRecord* Results::find(const GridPoint& at) const {
  const auto found = records.find(study.key(at));
  return found == records.end() ? nullptr : &found->second;
}

const Instance* Results::problem_at(const GridPoint& at) const {
  if (study.size(at).saddle) return nullptr;
  return &*std::ranges::lower_bound(
      problems, std::pair(at.function, at.size), {},
      [](const Instance& problem) { return std::pair(problem.function, problem.size); });
}

double Results::tolerance(const Instance& problem, std::size_t eps) const {
  return std::max(study.eps[eps],
                  std::isfinite(problem.f_low) ? study.limits.rel_eps * std::abs(problem.f_low) : 0);
}

std::optional<Doubt> Results::doubt(const GridPoint& at) const {
  const Instance* problem = problem_at(at);
  const RunRecord* run = find(at);
  if (problem == nullptr || run == nullptr) return std::nullopt;
  const double eps = tolerance(*problem, at.eps), gap = problem->gap(run->f.value_or(not_a_number));
  const double rounding = f_star_rounding * std::abs(problem->f_low);
  if (problem->facts.f_star && gap < -std::max({eps, rounding, f_star_rounding})) return Doubt::below_f_star;
  const bool claims = run->claims_solution() || run->fields.contains(program_converged_detail);
  if (!claims || !(gap > false_claim_factor * eps + rounding)) return std::nullopt;
  return problem->facts.convex ? Doubt::false_claim : Doubt::local_minimum;
}

void Results::add_costs(Contest& contest) const {
  contest.evaluations = Costs::Constant(std::ssize(problems), std::ssize(study.methods), infinity);
  contest.seconds = contest.budget = contest.evaluations;
  for (Index p = 0; p < std::ssize(problems); ++p) {
    const Instance& problem = problems[p];
    std::vector<const RunRecord*> rivals(study.methods.size());
    for (std::size_t m = 0; m < rivals.size(); ++m) rivals[m] = find(place(problem, m, contest));
    // A data profile's test is relative. It is never harder than the absolute one at which the runs stop.
    const double eps = tolerance(problem, contest.eps);
    const double relative_gap = std::max(eps, study.eps[contest.eps] * first_gap(rivals, problem));
    for (Index m = 0; m < std::ssize(rivals); ++m) {
      if (rivals[m] == nullptr) continue;
      contest.evaluations(p, m) = evaluations_until(*rivals[m], problem, eps);
      if (contest.evaluations(p, m) < infinity) contest.seconds(p, m) = rivals[m]->seconds;
      contest.budget(p, m) =
          evaluations_until(*rivals[m], problem, relative_gap) / static_cast<double>(problem.facts.n + 1);
    }
  }
}

Standing Results::standing(const Contest& contest, std::size_t method) const {
  Standing standing{.method = method};
  std::vector<double> counts, times;
  for (Index p = 0; p < std::ssize(problems); ++p) {
    GridPoint at = place(problems[p], method, contest);
    if (const RunRecord* run = find(at); run != nullptr && run->claims_solution())
      ++(run->proves_solution() ? standing.proved : standing.claimed);
    for (; at.repeat < study.repeat; ++at.repeat) {
      if (const auto kind = doubt(at)) ++standing.doubted.at(static_cast<std::size_t>(*kind));
    }
    const double count = contest.evaluations(p, static_cast<Index>(method));
    if (count == infinity) continue;
    counts.push_back(count);
    times.push_back(contest.seconds(p, static_cast<Index>(method)));
    standing.cheapest += count == contest.evaluations.row(p).minCoeff() ? 1 : 0;
  }
  standing.solved = std::ssize(counts);
  standing.median_evaluations = median(counts);
  standing.median_seconds = median(times);
  return standing;
}

}  // namespace ravine::detail
