// What a user may type around --formula.
#include <nlohmann/json.hpp>

#include "support/helpers.hpp"

namespace ravine::test {

TEST_CASE("the flag --constraint joins the formula, in the SPEC too, and counts towards n") {
  const auto solved = [](std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"solve", "--format", "json"});
    return nlohmann::json::parse(command(arguments).out);
  };
  const auto record = solved({"--formula", "x1", "--constraint", "x1 >= max(x2, -x3)", "--constraint",
                              "2 <= x[i] <= 3 for i=2..3", "--convex"});
  CHECK(record["n"].get<int>() == 3);
  CHECK(record["f"].get<double>() == Near(2, 1e-6));
  CHECK(solved({"--function", record["function"]})["f"].get<double>() == record["f"].get<double>());
  CHECK(solved({"--formula", "x1", "--constraint", "x[i] >= 1 for i=1..n"})["n"].get<int>() == 10);
  for (const auto& [formula, n] : {std::pair("x1", 10), {"x1 + x2", 2}, {"x1 + x3", 3}})
    CHECK(solved({"--formula", formula, "--constraint", "norm(x) <= 1"})["n"].get<int>() == n);
  CHECK(solved({"--formula", "x^2", "--constraint", "-x <= -3"})["f"].get<double>() == Near(9, 1e-6));

  CHECK_THAT(command({"solve", "--formula", "x1 + x2", "--constraint", "x[1,1] >= 0"}).err,
             Says("x takes one index"));
  CHECK_THAT(command({"solve", "--formula", "x1 subject to x1 >= 0"}).err, Says("after --constraint"));
  CHECK(command({"check", "--formula", "x1", "--constraint", "x1*x2 >= 1", "--convex"}).status == 1);
  CHECK_THAT(command({"solve", "--function", "trap", "--constraint", "x1 >= 0"}).err,
             Says("goes with --formula"));
  CHECK_THAT(command({"solve", "--formula", "x1", "--constraint", " "}).err, Says("--constraint is empty"));
  CHECK_THAT(command({"solve", "--formula", "x1", "--constraint", "x1 >= 0", "--constraint", "x2 + 1"}).err,
             Says("expected '<='") && Says("x2 + 1"));
}

TEST_CASE("a study's constraints go with each of its formulas") {
  const TemporaryFolder folder;
  const std::string file =
      folder.write("s.toml", "formula = ['x1', 'x1^2']\nconstraints = ['x1 >= 2', 'x1 <= 5']\nout = 'out'");
  REQUIRE(command({"run", file}).status == 0);
  const CsvRows rows = rows_of(read_file(folder / "out/runs.csv"));
  CHECK(std::stod(rows.at(0).at("f")) == Near(2, 1e-6));
  CHECK(std::stod(rows.at(1).at("f")) == Near(4, 1e-6));
}

TEST_CASE("a user who wants a maximum is told how") {
  const TemporaryFolder folder;
  const auto how = Says("the flag --maximise, or maximise = true");
  for (const char* flag : {"--maximum", "--max", "--sense=max"})
    CHECK_THAT(command({"solve", "--formula", "x1", flag}).err, how);
  for (const char* formula :
       {"max x1", "max -x1^2", "maximize 2*x1", "Maximise -x1^2", "maximize(x1)", "max(-x1^2)", "x1"})
    CHECK_THAT(command({"solve", "--formula", formula}).err, how);
  CHECK_THAT(command({"solve", "--function", folder.write("f.toml", "n = 1\nmax = 'x1'")}).err, how);
  CHECK(value(problem_of(folder.write("f.toml", "n = 1\nf = 'maximum - x1'\n[params]\nmaximum = 3")).f,
              Vector::Ones(1)) == 2);
}

}  // namespace ravine::test
