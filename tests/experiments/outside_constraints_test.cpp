// A method file with `constraints = true`.
#include "support/helpers.hpp"

namespace ravine::test {

TEST_CASE("an outside method is told of the bounds and the rows, if it asks") {
  const TemporaryFolder folder;
  const std::string function = folder.write("f.toml", R"toml(
    n = 3
    f = "x1 + x2 + x3"
    x0 = [1, 2, 1]
    constraints = ["x1*x2 <= 7", "0 <= x1 <= 4", "x3 >= -1", "x1 + x3 = 2", "2*x1 + 2*x3 = 4", "1 <= x2 - x3 <= 5", "x2^2 = 4"])toml");
  const std::string listener =
      "command = ['sh', '-c', 'echo evaluate 2 3 0; head -n 10 > heard; echo stalled']\n";
  const Result result =
      run_case(catalog(), {function, folder.write("m.toml", listener + "constraints = true")}).result;
  CHECK(result.status == Status::stalled);
  std::vector<std::string> heard = detail::split(read_file(folder / "heard"), '\n');
  for (std::string& line : heard) {
    std::vector<std::string> numbers = detail::split(line, ' ');
    std::ranges::replace(numbers, "-0", "0");
    line = detail::join(numbers, " ");
  }
  // x2 - x3 <= 5 comes before its other side, and the second linear equality is left out.
  CHECK(heard == std::vector<std::string>{"1 2 1", "0 -inf -1", "4 inf inf", "2 3", "5 1 1 1", "0 1 0 1",
                                          "5 0 6 0", "-1 3 2 0", "-2 0 1 -1", "-2 0 -1 1", ""});
  CHECK(run_case(catalog(), {function, folder.write("m.toml", listener)}).result.status ==
        Status::not_applicable);
}

TEST_CASE("SciPy's SLSQP reaches the optima of @constrained, at points that are feasible") {
  const std::string function =
      GENERATE("hs6", "hs14", "hs21", "hs53", "hs71", "hs100", "hs113", "rosenbrock");
  const auto [problem, result] =
      run_case(catalog(), {function, RAVINE_SOURCE_DIR "/docs/examples/methods/scipy-slsqp.toml"});
  CAPTURE(function, result.message);
  CHECK(result.status == Status::converged);
  CHECK(result.check == (problem.convex ? CheckStatus::proved : CheckStatus::passed));
  CHECK(result.f == Near(*problem.f_star, 1e-6));
  for (const Function& row : problem.constraints) CHECK(value(row, result.x) <= 1e-9);
}

}  // namespace ravine::test
