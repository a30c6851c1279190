// A study, its inputs and its folder, as version 0.1.0 stored them.
#include <nlohmann/json.hpp>

#include <ravine/testfuncs/data/text_file.hpp>

#include "support/studies.hpp"

namespace ravine::test {
namespace {

const std::string released = RAVINE_SOURCE_DIR "/tests/released/0.1";

/// The built program on a copy of the samples, without gnuplot.
struct ReleasedCopy : TemporaryFolder {
  ReleasedCopy() { std::filesystem::copy(released, path, std::filesystem::copy_options::recursive); }

  [[nodiscard]] Answer run(const std::string& arguments) const { return in(*this, concat("r ", arguments)); }
  [[nodiscard]] std::string build() const {
    return nlohmann::json::parse(read_file(*this / "study/manifest.json")).at("build");
  }
};

/// Every line of the stored file opens the same line of the new one, which may have more columns.
void check_continues(const ReleasedCopy& copy, const std::string& name) {
  const auto stored = detail::split(read_file(released + "/study/" + name), '\n');
  const auto written = detail::split(read_file(copy / ("study/" + name)), '\n');
  REQUIRE(written.size() == stored.size());
  for (std::size_t k = 0; k < stored.size(); ++k)
    CHECK((written[k] + ",").substr(0, stored[k].size() + 1) == stored[k] + ",");
}

}  // namespace

TEST_CASE("a function file of version 0.1.0 gives the same function") {
  const Problem problem = problem_of(released + "/mine.toml");
  CHECK(value(problem.f, problem.x0) == 13);
  CHECK(value(problem.f, Vector{{1, -2, 3, 0.5}}) == 0);
  CHECK((problem.convex && problem.f_star == 0));
}

TEST_CASE("a study folder of version 0.1.0 gives the same report") {
  const ReleasedCopy copy;
  for (const char* name : {"runs.csv", "profiles.csv", "fits.csv"})
    std::filesystem::remove(copy.path / "study" / name);
  const Answer answer = copy.run("report study");
  INFO(answer.out);
  REQUIRE(answer.status == 0);
  CHECK_THAT(answer.out, Says("solved 7 of 7") && !Says("runs are missing"));
  for (const char* name : {"runs.csv", "profiles.csv"}) check_continues(copy, name);
  const CsvRows runs = rows_of(read_file(copy / "study/runs.csv"));
  CHECK((runs.size() == 21 && runs.at(0).at("check").empty()));
  const CsvRows stored = rows_of(read_file(released + "/study/fits.csv")),
                fits = rows_of(read_file(copy / "study/fits.csv"));
  REQUIRE(fits.size() == stored.size());
  for (std::size_t k = 0; k < fits.size(); ++k)
    CHECK(std::stod(fits[k].at("p")) == Approx(std::stod(stored[k].at("p"))));
  CHECK_THAT(read_file(copy / "study/report.html"), Says("16d714a7204b"));
}

TEST_CASE("a study of version 0.1.0 can be extended") {
  const ReleasedCopy copy;
  CHECK_THAT(copy.run("run --add --method bundle --out study").out, Says("Runs: 28 made") && !Says("drops"));
  CHECK(rows_of(read_file(copy / "study/runs.csv")).size() == 28);
}

TEST_CASE("a study of version 0.1.0 goes on in its folder, and its runs keep their keys") {
  const ReleasedCopy copy;
  const std::string old_build = copy.build();
  std::string records = read_file(copy / "study/records/runs.jsonl");

  // Counts from two builds are never mixed, so the runs are made again. The old records stay.
  CHECK_THAT(copy.run("run study.toml --out study").out, Says("Runs: 21 made, 0 reused"));
  CHECK(read_file(copy / "study/records/runs.jsonl").starts_with(records));

  // With this build's stamp on them, the old records alone answer for every run.
  detail::replace_all(records, old_build, copy.build());
  copy.write("study/records/runs.jsonl", records);
  CHECK_THAT(copy.run("run study.toml --out study").out, Says("Runs: 0 made, 21 reused"));
  check_continues(copy, "runs.csv");
}

}  // namespace ravine::test
