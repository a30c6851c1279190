// standard_values.csv holds f at the start and at x0ᵢ + sin i, from the collections' own routines.
#include <set>

#include "support/helpers.hpp"

namespace ravine::test {

TEST_CASE("the standard problems have the values of their collections") {
  std::set<std::string> seen;
  for (const auto& row : rows_of(read_file(RAVINE_SOURCE_DIR "/tests/testfuncs/standard_values.csv"))) {
    const Index n = std::stoi(row.at("n"));
    const Problem problem = problem_of(*seen.insert(row.at("name")).first, n);
    const auto listed = [&](const char* column) { return Approx(std::stod(row.at(column))).epsilon(1e-11); };
    CAPTURE(row.at("name"), n);
    CHECK(value(problem.f, problem.x0) == listed("f_x0"));
    CHECK(value(problem.f, problem.x0.array() + Vector::LinSpaced(n, 1, n).array().sin()) ==
          listed("f_probe"));
    CHECK(*problem.f_star == listed("f_star"));
    CHECK(problem.convex == (row.at("convex") == "yes"));
  }
  const auto standard = expand_set(catalog().functions, "@standard");
  CHECK(standard.size() == 34);
  CHECK(std::set(standard.begin(), standard.end()) == seen);
}

TEST_CASE("the optimum of chained-mifflin2 is known for any n") {
  for (const auto& [n, f_star] :
       {std::pair(2, -1.0), {20, -13.5831178692}, {200, -140.860707173}, {1000, -706.546008583}}) {
    CHECK(*problem_of("chained-mifflin2", n).f_star == Approx(f_star).epsilon(1e-11));
  }
  for (const Index n : {3, 4, 7}) {
    const Problem problem = problem_of("chained-mifflin2", n);
    CHECK(solve("emshor", problem, {.eps = 1e-11}).f == Near(*problem.f_star, 1e-11));
  }
}

TEST_CASE("a set stands for its functions") {
  const auto set = [](const char* spec) { return expand_set(catalog().functions, spec); };
  CHECK(set("@scalable").size() == 10);
  CHECK(set("@papers:rotate=2").front() == "abs-linear:rotate=2");
  CHECK(set("trap") == std::vector<std::string>{"trap"});
  for (const std::string& name : set("@convex"))
    CHECK((problem_of(name).convex && !problem_of(name).is_saddle()));
  CHECK_THROWS_WITH(set("@standart"), Says("did you mean '@standard'"));
  CHECK(rows_of(command({"list", "@scalable", "--format", "csv"}).out).size() == 10);
}

}  // namespace ravine::test
