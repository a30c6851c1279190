#include <ravine/experiments/cli/tables.hpp>
#include <ravine/experiments/papers/verdicts.hpp>
#include <ravine/solvers/ellipsoid.hpp>
#include <ravine/testfuncs/papers/ball_quadratic.hpp>

#include "support/helpers.hpp"

namespace ravine::test {
namespace {

/// The built-in catalog, with another method under one name.
Catalog with_method(const std::string& name, const Method& method) {
  Catalog changed{.methods = {}};
  for (MethodEntry entry : catalog().methods.entries()) {
    if (entry.name == name) entry.make = [=](const Arguments&) { return method; };
    changed.methods.add(entry);
  }
  return changed;
}

/// Well beyond every tolerance: 2 % and one iteration for a count, and for a value a factor of 2, a spread
/// over decades, or the 0.55 of the cells from another run.
detail::Value moved_far(const detail::Value& value, double direction) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text + "'";
  const double number = detail::number_in(value);
  const bool whole = number == std::round(number);
  return number + direction * (whole ? 3 + 0.1 * std::abs(number) : std::abs(number) < 1e-2 ? 0.1 : 1.5);
}

}  // namespace

TEST_CASE("the ellipsoid papers' tables come back") {
  const TemporaryFolder folder;
  const Answer answer =
      command({"reproduce", "emshor-1", "emshor-2", "emshor-preprint", "--out", folder.path});
  CHECK(answer.status == 0);
  CHECK_THAT(answer.out, Says("row 14, iterations: printed 512, should be 2490"));
  std::map<std::string, int> counts;
  for (const auto& row : rows_of(read_file(folder / "verdicts.csv"))) {
    if (row.at("column") == "iterations") ++counts[row.at("verdict")];
    if (row.at("verdict") == "rounding") CHECK_THAT(row.at("note"), Says("reruns give"));
    CHECK_THAT(row.at("note"), !Says("the run ended as"));
  }
  CHECK(counts["exact"] >= 30);
  CHECK(counts["exact"] + counts["rounding"] == 67);
  CHECK(counts["erratum"] == 1);
  const CsvRows first = rows_of(read_file(folder / "emshor-1.csv"));
  CHECK(first[0].at("iterations") == "710");
  CHECK(first[1].at("iterations") == "3090");
  CHECK(first[2].at("iterations") == "7257");

  SECTION("and one table run again keeps the verdicts of the others") {
    const std::string before = read_file(folder / "verdicts.csv");
    CHECK(command({"reproduce", "emshor-2", "--out", folder.path}).status == 0);
    CHECK(read_file(folder / "verdicts.csv") == before);
  }
}

TEST_CASE("the trap's tables and the dilation examples come back") {
  const TemporaryFolder folder;
  CHECK(command({"reproduce", "trap-r0", "trap-r-mu", "dilation-examples", "--out", folder.path}).status ==
        0);
  for (const auto& row : rows_of(read_file(folder / "verdicts.csv"))) {
    const std::string place = row.at("table") + " " + row.at("row") + " " + row.at("column");
    CAPTURE(place);
    CHECK((row.at("verdict") == "erratum") == (place == "trap-r0 4 dot_g2" || place == "trap-r0 4 dot_g4"));
    CHECK(row.at("verdict") != "unexplained");
  }
  for (const auto& row : rows_of(read_file(folder / "trap-r-mu.csv"))) {
    CHECK(std::stod(row.at("cosine")) == Near(std::stoi(row.at("k")) % 2 == 0 ? -0.469155 : -0.318258, 1e-6));
  }
  const Catalog swapped = with_method("r-mu", make_method(catalog().methods, "r0"));
  CHECK(command({"reproduce", "trap-r-mu", "--out", folder.path}, swapped).status == 1);
}

TEST_CASE("the ball paper's tables come back, but for two counts") {
  const TemporaryFolder folder;
  CHECK(command({"reproduce", "trust-region-1", "trust-region-2", "trust-region-3", "trust-region-optima",
                 "--out", folder.path})
            .status == 0);
  std::map<std::string, int> counts;
  for (const auto& row : rows_of(read_file(folder / "verdicts.csv"))) {
    ++counts[(row.at("column").starts_with("it") ? "count " : "") + row.at("verdict")];
    if (row.at("verdict") == "unexplained") CHECK(row.at("row") == "11");
  }
  CHECK(counts["count exact"] >= 130);
  CHECK(counts["count unexplained"] == 2);
  CHECK(counts["erratum"] == 16);
}

TEST_CASE("the cross has every pair, a reason for each that cannot run, and no false claim") {
  const TemporaryFolder folder;
  REQUIRE(command({"reproduce", "cross", "--out", folder.path}).status == 0);
  const CsvRows rows = rows_of(read_file(folder / "cross.csv"));
  CHECK(rows.size() == expand_set(catalog().functions, "@papers").size() * catalog().methods.names().size());
  for (const auto& row : rows) {
    CAPTURE(row.at("function"), row.at("method"));
    CHECK_FALSE(row.at("message").empty());
    if (row.at("status") == "converged" || row.at("status") == "certified")
      CHECK(std::stod(row.at("f")) == Near(std::stod(row.at("f_star")), 3e-6));
  }
}

TEST_CASE("a broken method is a mismatch") {
  const Method slightly_wrong = [](const Problem& problem, const Options& options) {
    return ellipsoid_b(problem, options, {.alpha = EllipsoidOptions::Alpha::approx});
  };
  const Method gives_up = [](const Problem& problem, Options options) {
    options.max_iterations = 710;
    options.eps /= 2;
    return emshor(problem, options);
  };
  for (const Method& broken : {slightly_wrong, gives_up}) {
    const TemporaryFolder folder;
    const Answer answer =
        command({"reproduce", "emshor-1", "--out", folder.path}, with_method("emshor", broken));
    CHECK(answer.status == 1);
    CHECK_THAT(answer.out, Says("emshor-1, row 1, iterations: printed 710"));
    CHECK(rows_of(read_file(folder / "verdicts.csv"))[0].at("verdict") == "mismatch");
  }
}

TEST_CASE("every verdict can fail") {
  const detail::TableRegistry registry = detail::builtin_tables();
  std::size_t cells = 0;
  for (const detail::TableEntry& entry : registry.entries()) {
    if (entry.printed.rows.empty()) continue;
    const detail::Table table = entry.make(catalog());
    for (const detail::Comparison& before : detail::compare(entry, table)) {
      const std::size_t i = before.row - 1, j = entry.printed.column(before.column, "");
      CAPTURE(entry.name, before.row, before.column);
      CHECK(before.finding.verdict != detail::Verdict::mismatch);
      detail::TableEntry one_cell = entry;
      for (auto& row : one_cell.printed.rows) row.assign(row.size(), "");
      one_cell.printed.rows[i][j] = before.published;
      for (const double direction : {1, -1}) {
        detail::Table moved = table;
        moved.rows[i][j].value = moved_far(before.computed, direction);
        CHECK(detail::compare(one_cell, moved).at(0).finding.verdict == detail::Verdict::mismatch);
      }
      ++cells;
    }
  }
  CHECK(cells == 785);
}

TEST_CASE("all the papers fit one screen, and only what they print is counted") {
  const TemporaryFolder folder;
  const Answer answer = command({"reproduce", "--out", folder.path});
  CHECK(answer.status == 0);
  CHECK(std::ranges::count(answer.out, '\n') <= 24);
  CHECK_THAT(answer.out, Says("come back: 612 of 633. Misprints: 19. Unexplained: 2. Mismatches: 0."));

  std::map<std::string, int> counted;
  for (const auto& row : rows_of(read_file(folder / "verdicts.csv"))) {
    const std::string &table = row.at("table"), &column = row.at("column");
    CAPTURE(table, row.at("row"), column);
    if (!row.at("apart").empty()) continue;
    ++counted[table];
    const bool unexplained =
        table == "trust-region-2" && row.at("row") == "11" && (column == "it_a1" || column == "it_a2");
    CHECK((row.at("verdict") == "unexplained") == unexplained);
    if (!table.starts_with("trust-region") || unexplained) continue;
    const double printed = std::stod(
        row.at("verdict") == "erratum" ? row.at("note").substr(sizeof "should be") : row.at("published"));
    const double tolerance = column.starts_with("it") ? std::max(1.0, 0.02 * printed)
                             : column == "delta"      ? 2e-5
                                                      : 3e-4;
    CHECK(std::stod(row.at("computed")) == Near(printed, tolerance));
  }
  CHECK(counted == std::map<std::string, int>{{"dilation-examples", 5},
                                              {"emshor-1", 2 * 16},
                                              {"emshor-2", 2 * 16},
                                              {"emshor-preprint", 2 * 36},
                                              {"trap-r0", 5 * 4},
                                              {"trap-r-mu", 2},
                                              {"trust-region-1", 7 * 24},
                                              {"trust-region-2", 7 * 24},
                                              {"trust-region-3", 3 * 48 - 10}});

  const std::string page = read_file(folder / "report.html");
  CHECK(page.find("<dt") < page.find("<table"));
  CHECK(page.find("<h3>trust-region-3") < page.find("Our additions"));
  CHECK(page.find("Our additions") < page.find("<h3>cross"));
  CHECK_THAT(page, Says("Damaged scan") && Says("Fitted: mu1 = 0.9727472") && Says("Conjecture"));
}

TEST_CASE("the two unexplained counts are what A4 needs from the true double dogleg") {
  auto [model, settings, radii] = detail::ball_group(2, 1000);
  settings.rule = StepOptions::Rule::a4;
  settings.start = StepOptions::Start::a1;
  settings.leg = StepOptions::Curve::printed;
  CHECK(model.solve(radii[10], settings, {.eps = 1e-4}).iterations == 1218);
}

TEST_CASE("example 5 comes back with both changes of the conjecture, and with neither alone") {
  const auto distance = [](const std::string& form, const std::string& method) {
    const Problem problem = problem_of("system-3x3:form=" + form);
    CHECK(value(problem.f, Vector{{0, 0, 1}}) + value(problem.f, Vector{{2.5, -2.5, 1}}) < 1e-28);
    const Options options{.eps = 1e-300, .max_iterations = 42};
    return (solve(method, problem, options).x_last - Vector{{0, 0, 1}}).norm();
  };
  const std::string constant = "sdg:h=3.5,alpha=2", polyak = "sdg:step=polyak,gamma=3.5,alpha=2";
  CHECK(distance("corrected", polyak) < 3 * 1.05e-5);
  CHECK(distance("corrected", constant) > 1e-3);
  CHECK(distance("printed", polyak) > 1e-2);
  CHECK(distance("printed", constant) == Near(0.2, 0.05));
}

TEST_CASE("verdicts of version 0.1 are kept beside new ones") {
  const TemporaryFolder folder;
  folder.write("verdicts.csv",
               "table,row,column,published,computed,verdict,note\nemshor-1,1,iterations,710,710,exact,\n");
  CHECK(command({"reproduce", "trap-r0", "--out", folder.path}).status == 0);
  CHECK(read_file(folder / "verdicts.csv")
            .starts_with("table,row,column,published,computed,verdict,note,apart\nemshor-1,1,iterations,710,"
                         "710,exact,,\ntrap-r0,1,"));
}

TEST_CASE("the table of forms shows the volume ratio of the theory, and where the H-form breaks") {
  const TemporaryFolder folder;
  REQUIRE(command({"reproduce", "ellipsoid-forms", "--out", folder.path}).status == 0);
  const std::string table = read_file(folder / "ellipsoid-forms.csv");
  CHECK_THAT(table, Says("certified") && Says("precision-limit"));
  for (const auto& row : rows_of(table)) {
    const bool breaks =
        row.at("method") == "ellipsoid-h" && row.at("function") == "abs-pow2:rotate=1" && row.at("n") == "30";
    REQUIRE(row.at("status") == (breaks ? "precision-limit" : "certified"));
    if (breaks) continue;
    const double excess = std::stod(row.at("volume_ratio")) - std::stod(row.at("theory"));
    CHECK((row.at("cuts") == "central" ? std::abs(excess) < 1e-7 : excess < 0));
  }
}

TEST_CASE("an interrupted or failed write leaves the old table whole") {
  const TemporaryFolder folder;
  const std::string table = folder.write("emshor-1.csv", "good\n");
  const std::string run = concat("ravine reproduce emshor-1 --out '", folder.path.string(), "'");
  // With no room for a byte, the write fails; and the signal that comes with it kills the program there.
  CHECK_THAT(shell("(trap '' XFSZ; ulimit -f 0; " + run + ") 2>&1 | cat").out, Says("cannot write"));
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path), {}) == 1);
  shell("(ulimit -c 0 -f 0; " + run + ") 2>&1 | cat");
  CHECK(read_file(table) == "good\n");
}

}  // namespace ravine::test
