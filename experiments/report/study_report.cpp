#include <algorithm>
#include <fstream>
#include <ostream>
#include <set>

#include <ravine/experiments/output/file.hpp>
#include <ravine/experiments/report/page.hpp>
#include <ravine/experiments/report/sections.hpp>
#include <ravine/experiments/report/study_report.hpp>
#include <ravine/solvers/core/text.hpp>

namespace ravine::detail {
namespace {

namespace fs = std::filesystem;

/// The tables of costs are made for this many of the smallest eps.
constexpr std::size_t most_cost_tables = 12;

struct Report {
  explicit Report(const Results& of)
      : results(of),
        summary(summary_sheet(of)),
        doubts(doubt_sheet(of)),
        spread(spread_sheet(of)),
        missing(missing_sheet(of)),
        profile(profiles(of)),
        fits(growth(of)),
        courses(convergence(of)),
        planes(paths(of)) {
    for (const std::size_t e : of.by_eps) {
      if (costs.size() < most_cost_tables) costs.push_back(cost_sheet(of, e));
    }
  }

  [[nodiscard]] std::string eps(std::size_t rank) const {
    return eps_text(results.study.eps[results.by_eps[rank]]);
  }

  const Results& results;
  Sheet summary, doubts, spread, missing;
  Section profile, fits;
  std::vector<Figure> courses, planes;
  std::vector<Sheet> costs;
};

std::string answer(const Report& report) {
  if (report.results.problems.empty())
    return "The study has only saddle problems. Their runs are in runs.csv.";
  const std::vector<Row>& rows = report.summary.rows;
  const auto methods = std::ssize(report.results.study.methods);
  const Row& best = rows[0];
  if (std::get<Count>(best[2]) == 0)
    return concat("At eps = ", report.eps(0), ", no method solved any problem.");
  const auto equals = std::count_if(rows.begin() + 1, rows.begin() + methods, [&](const Row& row) {
    return std::get<Count>(row[2]) == std::get<Count>(best[2]);
  });
  const Row& cheapest = *std::ranges::max_element(rows.begin(), rows.begin() + methods, {},
                                                  [](const Row& row) { return std::get<Count>(row[4]); });
  return concat(
      "At eps = ", report.eps(0), ", ", exact_text(best[1]), " solved ", exact_text(best[2]), " of ",
      exact_text(best[3]), " problems, with a median of ", short_text(best[5]), " evaluations",
      equals > 0 ? concat("; ", equals, equals == 1 ? " other method" : " other methods", " solved as many.")
                 : ".",
      methods > 1 ? concat(" The cheapest most often was ", exact_text(cheapest[1]), ", on ",
                           exact_text(cheapest[4]), ".")
                  : "");
}

std::vector<std::string> warnings(const Report& report) {
  const Study& study = report.results.study;
  std::vector<std::string> lines;
  Count failed = 0, foreign = 0, runs = 0;
  for (const GridPoint& at : study.grid()) {
    ++runs;
    const RunRecord* run = report.results.find(at);
    failed += run != nullptr && run->status == Status::failed ? 1 : 0;
    foreign += run != nullptr && run->build != study.build ? 1 : 0;
  }
  if (const auto count = report.missing.rows.size(); count > 0)
    lines.push_back(
        concat(count, " of ", runs, " runs are missing, and count as unsolved; see tables/missing.csv."));
  if (const auto count = std::ranges::count(report.results.problems, false, &Instance::trusted); count > 0)
    lines.push_back(concat("Problems with no f* and no successful run: ", count,
                           ". There, solved means only the least value reached."));
  if (const Count count = report.fits.unfitted; count > 0)
    lines.push_back(concat("Fits that are absent, since too many of their runs failed: ", count, "."));
  if (failed > 0)
    lines.push_back(concat("Runs that failed or crashed: ", failed, "; runs.csv has their messages."));
  if (foreign > 0) lines.push_back(concat("Runs made by another build of ravine: ", foreign, "."));
  if (const auto count = report.doubts.rows.size(); count > 0)
    lines.push_back(concat("Runs that claim success far above the least value, or lie below f*: ", count,
                           "; see tables/false-claims.csv."));
  return lines;
}

void add_costs(Page& page, const Report& report) {
  page.heading("Who solved what");
  page.paragraph("The evaluations until f − f* ≤ ε; or, where that never happened, how the run ended.");
  page.legend({{"best", "the fewest"},
               {"good", "up to 3 times as many"},
               {"", "more"},
               {"odd", "not solved"},
               {"bad", "success claimed, but not solved"},
               {"note", "below f*"}});
  for (std::size_t k = 0; k < report.costs.size(); ++k) {
    const Sheet& sheet = report.costs[k];
    const Costs ratios = ratios_to_best(report.results.costs(report.results.by_eps[k], Cost::evaluations), 1);
    const auto look = [&](std::size_t i, std::size_t j) -> Look {
      const RunRecord* run =
          j < 2 ? nullptr : report.results.find(report.results.problems[i], j - 2, report.results.by_eps[k]);
      if (run == nullptr) return {};
      const double ratio = ratios(i, j - 2);
      if (report.results.doubt(report.results.problems[i], *run,
                               report.results.study.eps[report.results.by_eps[k]]) == "below f*")
        return {"note", run->message};
      if (std::isfinite(ratio)) return {ratio == 1 ? "best" : ratio <= 3 ? "good" : ""};
      const char* tone = run->status == Status::not_applicable         ? "muted"
                         : exact_text(sheet.rows[i][j]) == "above eps" ? "bad"
                                                                       : "odd";
      return {tone, concat(run->f ? concat("f = ", rounded_text(*run->f, 10), "; ") : "", run->message)};
    };
    page.fold("ε = " + report.eps(k), k == 0, [&] { page.table(sheet, look); });
  }
}

void write_page(const fs::path& folder, const Report& report, const std::vector<std::string>& cautions) {
  Page page("A study by ravine");
  page.lead(answer(report));
  for (const std::string& line : cautions) page.warning(line);
  page.table(report.summary);
  page.paragraph(
      "A problem is a function at one size. It counts as solved once f − f* ≤ ε, whatever the method says; "
      "without a known f*, the least "
      "value of any run stands in. Medians are over the problems that a method solved. Saddle problems are "
      "left out. The last two columns count the runs that ended in success: proved, with a certificate, or "
      "only claimed, without one.");
  add_costs(page, report);
  const auto section = [&](const char* heading, const char* text, const Sheet& sheet,
                           const std::vector<Figure>& figures) {
    if (sheet.rows.empty() && figures.empty()) return;
    page.heading(heading);
    page.paragraph(text);
    const auto show = [&] { page.figures(figures, folder / "figures"); };
    figures.size() <= 12 ? show() : page.fold(concat(figures.size(), " figures"), false, show);
    if (!sheet.rows.empty()) page.table(sheet);
  };
  section("False claims",
          "Success claimed at more than 100 ε above the least value, or a value clearly below f*.",
          report.doubts, {});
  section("Profiles",
          "Higher is better. Failures stay in the denominator. A data profile's tolerance is relative to "
          "f(x0) − f*.",
          {}, report.profile.figures);
  section("Growth with n and ε",
          "Iterations ≈ c·nᵖ, by least squares on the logarithms of the successful runs; left_out counts the "
          "others.",
          report.fits.sheet, report.fits.figures);
  section("Convergence", "Each function at its largest size and the smallest ε, down to ε/100.", {},
          report.courses);
  section("Paths", "The first 60 iterates, over level lines of f.", {}, report.planes);
  section("Spread", "Over reruns that differ by rounding alone.", report.spread, {});
  section("Missing runs", "The command that began the study makes them.", report.missing, {});
  page.heading("Made by");
  Sheet made{.rows = {{}}};
  for (const auto& [name, value] : report.results.study.made_by) {
    made.columns.push_back(name);
    made.rows[0].emplace_back(value);
  }
  page.table(made);
  page.write(folder / "report.html");
}

/// Removes the files that the last report wrote and this one does not, and never any other.
void remove_outdated(const fs::path& folder, const std::set<std::string>& written) {
  const fs::path list = folder / ".written";
  std::ifstream old(list);
  for (std::string name; std::getline(old, name);) {
    const fs::path inside = fs::path(name).parent_path();
    if (std::error_code ignored;
        !written.contains(name) && (inside == "figures" || inside == "tables" || inside == "perprof"))
      fs::remove(folder / name, ignored);
  }
  write_file(list, join({written.begin(), written.end()}, "\n") + '\n');
}

void write_exports(const fs::path& folder, const Report& report, std::ostream& err) {
  std::set<std::string> written;
  const auto write = [&](const std::string& name, const std::string& text) {
    prepare_folder((folder / *written.insert(name).first).parent_path());
    write_file(folder / name, text);
  };
  write("fits.csv", to_csv(report.fits.sheet));
  write("profiles.csv", to_csv(report.profile.sheet));
  std::vector<std::pair<std::string, const Sheet*>> tables{{"summary", &report.summary},
                                                           {"fits", &report.fits.sheet},
                                                           {"false-claims", &report.doubts},
                                                           {"spread", &report.spread},
                                                           {"missing", &report.missing}};
  for (std::size_t k = 0; k < report.costs.size(); ++k)
    tables.emplace_back("evaluations-" + slug(report.eps(k)), &report.costs[k]);
  for (const auto& [name, sheet] : tables) {
    if (sheet->rows.empty()) continue;
    write(concat("tables/", name, ".csv"), to_csv(*sheet));
    write(concat("tables/", name, ".md"), to_markdown(*sheet));
    write(concat("tables/", name, ".tex"), to_latex(*sheet));
  }
  for (const auto& [name, text] : perprof_files(report.results)) write("perprof/" + name, text);
  std::vector<Figure> figures;
  for (const auto* group : {&report.profile.figures, &report.fits.figures, &report.courses, &report.planes})
    figures.insert(figures.end(), group->begin(), group->end());
  for (const Figure& figure : figures) {
    for (const char* extension : {".dat", ".gp", ".svg", ".pdf"})
      written.insert(concat("figures/", figure.name, extension));
  }
  remove_outdated(folder, written);
  draw(figures, folder / "figures", err);
}

}  // namespace

void write_study_report(const fs::path& folder, const Study& study, std::ostream& out, std::ostream& err) {
  const Records records = read_records(folder, study.build);
  const Results results(study, records);
  OutputFile runs(folder / "runs.csv");
  runs.write(to_csv({.columns = run_columns()}));
  for (const GridPoint& at : study.grid()) {
    if (const RunRecord* run = results.find(at))
      runs.write(csv_line(run_row(study.to_case(at), study.size(at).f_star, *run)));
  }
  runs.commit();

  const Report report(results);
  write_exports(folder, report, err);
  const std::vector<std::string> cautions = warnings(report);
  write_page(folder, report, cautions);
  Sheet tightest{.columns = report.summary.columns};
  for (std::size_t m = 0; m < study.methods.size(); ++m) {
    Row& row = tightest.rows.emplace_back();
    for (const Value& value : report.summary.rows[m]) row.emplace_back(short_text(value));
  }
  out << to_table(Sheet{.columns = {answer(report)}}) << '\n';
  if (!results.problems.empty()) out << to_table(tightest) << '\n';
  for (const std::string& line : cautions) out << line << '\n';
  out << concat("The report is ", (folder / "report.html").string(), ".\n");
}

}  // namespace ravine::detail
