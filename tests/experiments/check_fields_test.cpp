// What the commands and the studies report of the check and of feasibility.
#include <nlohmann/json.hpp>

#include <ravine/solvers/constraints.hpp>
#include <ravine/solvers/run.hpp>

#include "support/helpers.hpp"

namespace ravine::test {
namespace {

/// Has the method `stated`, which claims success, and has a proof where the check is on and n is even.
Catalog with_stated_results() {
  Method method = [](const Problem& problem, const Options& options) {
    Result result{.status = Status::converged,
                  .f = 0,
                  .x = problem.x0,
                  .check_evaluations = 3,
                  .check_seconds = 0.25,
                  .violation = 1e-12};
    if (options.check == CheckMode::automatic) result.check = CheckStatus::undecided;
    if (options.check == CheckMode::on && problem.n() % 2 == 0) {
      result.check = CheckStatus::proved;
      result.certificate = Certificate{.gap = 1e-7, .radius = 1e9};
    }
    return result;
  };
  Catalog own;
  own.methods.add(method_entry("stated", method));
  return own;
}

}  // namespace

TEST_CASE("solve hands --check to the method, and reports what the check found") {
  const Catalog own = with_stated_results();
  const auto record = [&](const std::string& flags) {
    return nlohmann::json::parse(
        command(detail::split("solve --function abs-linear --method stated --format json" + flags, ' '), own)
            .out);
  };
  const auto proved = record(" --check on");
  CHECK((proved["check"] == "proved" && proved["proof_gap"] == 1e-7 && proved["proof_radius"] == 1e9));
  CHECK(
      (proved["check_evaluations"] == 3 && proved["check_seconds"] == 0.25 && proved["violation"] == 1e-12));
  CHECK((record("")["check"] == "undecided" && record("")["proof_gap"].is_null()));
  CHECK((record(" --check off")["check"] == "skipped"));
  CHECK_THAT(command({"solve", "--function", "trap", "--check", "yes"}).err,
             Says("--check must be auto or on or off"));
}

TEST_CASE("a field that is also among a method's details has one column") {
  const std::string text = command({"solve", "--function", "hs71", "--format", "csv"}).out;
  CHECK(std::ranges::count(detail::split(text.substr(0, text.find('\n')), ','), "violation") == 1);
}

TEST_CASE("a study keeps the check's fields, and counts proved answers apart from claimed ones") {
  const Catalog own = with_stated_results();
  const TemporaryFolder folder;
  const std::string file = folder.write(
      "s.toml", "functions = ['abs-linear']\nmethods = ['stated']\nn = '3:5'\ncheck = 'on'\nout = 'out'");
  REQUIRE(command({"run", file}, own).status == 0);
  REQUIRE(command({"report", folder / "out"}).status == 0);
  const auto row = rows_of(read_file(folder / "out/runs.csv")).at(1);
  CHECK((row.at("check") == "proved" && row.at("proof_gap") == "1e-07" &&
         std::stod(row.at("proof_radius")) == 1e9));
  CHECK((row.at("check_evaluations") == "3" && row.at("check_seconds") == "0.25" &&
         row.at("violation") == "1e-12"));
  const auto summary = rows_of(read_file(folder / "out/tables/summary.csv")).at(0);
  CHECK((summary.at("proved") == "1" && summary.at("claimed") == "2"));
  CHECK_THAT(command({"run", file, "--check", "off"}, own).err, Says("3 made, 0 reused"));
  CHECK_THAT(command({"run", file}, own).err, Says("0 made, 3 reused"));
}

TEST_CASE("a profile credits feasible points only") {
  Catalog own;
  const bool known = GENERATE(true, false);
  own.functions.add({.name = "ledge", .n = 1, .make = [=](Index, const Arguments&) {
                       const auto at_least_one = [](const Vector& x, Vector& g) {
                         g[0] = -1;
                         return 1 - x[0];
                       };
                       return Problem{.f = affine(Vector::Ones(1), 0),
                                      .x0 = Vector::Zero(1),
                                      .constraints = {at_least_one},
                                      .f_star = known ? std::optional(1.0) : std::nullopt};
                     }});
  const auto add = [&](const char* name, const std::vector<double>& points) {
    Method method = [=](const Problem& problem, const Options& options) {
      return run_method(problem, options, {.takes_constraints = true}, [&](Run& run) {
        Vector g;
        for (const double x : points) run.evaluate(Vector::Constant(1, x), g);
        return Ending{Status::stalled, ""};
      });
    };
    own.methods.add(method_entry(name, method));
  };
  add("outside", {0, -1, 0.999});
  add("arrives", {0, 0.5, 0.9, 1 + 1e-9});
  const TemporaryFolder folder;
  REQUIRE(command({"run", "--function", "ledge", "--method", "outside", "--method", "arrives", "--out",
                   folder.path},
                  own)
              .status == 0);
  const auto costs = rows_of(read_file(folder / "tables/evaluations-1e-06.csv")).at(0);
  CHECK(costs.at("arrives") == "4");
  std::map<std::string, std::string> last_shares;
  for (const auto& row : rows_of(read_file(folder / "profiles.csv")))
    last_shares[concat(row.at("kind"), " ", row.at("cost"), " ", row.at("method"))] = row.at("share");
  CHECK(last_shares.size() == 6);
  for (const auto& [curve, share] : last_shares) CHECK(share == (curve.ends_with("arrives") ? "1" : "0"));
}

}  // namespace ravine::test
