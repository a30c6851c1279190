#include <ravine/experiments/papers/verdicts.hpp>
#include <ravine/solvers/ellipsoid.hpp>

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

TEST_CASE("the table of forms shows the volume ratio of the theory, and where the H-form breaks") {
  const TemporaryFolder folder;
  REQUIRE(command({"reproduce", "ellipsoid-forms", "--out", folder.path}).status == 0);
  for (const auto& row : rows_of(read_file(folder / "ellipsoid-forms.csv"))) {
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
