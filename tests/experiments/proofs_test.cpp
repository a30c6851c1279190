// The certificates that the solvers write, before two judges: `ravine verify`, and the checker in the docs,
// which shares no code with ravine.
#include <nlohmann/json.hpp>

#include "support/helpers.hpp"

namespace ravine::test {
namespace {

using Words = std::vector<std::string>;

/// A run with --certificate, whose file can then be changed and judged.
class Proof {
 public:
  Proof(const std::string& method, Words function) : function_(std::move(function)) {
    const Answer answer =
        run({"solve", "--method", method, "--certificate", folder_ / "proof.json", "--format", "json"});
    INFO(answer.out << answer.err);
    record = nlohmann::json::parse(answer.out);
    REQUIRE(record["check"].get<std::string>() == "proved");
    file = nlohmann::json::parse(read_file(folder_ / "proof.json"));
  }

  [[nodiscard]] Answer verify(const nlohmann::json& certificate) const {
    return run({"verify", folder_.write("changed.json", certificate.dump())});
  }
  void check_accepted() const {
    CHECK_THAT(verify(file).out, Says("verified") && !Says("says little"));
    CHECK(checker_accepts(file.dump()));
  }

  nlohmann::json record, file;

 private:
  [[nodiscard]] Answer run(Words arguments) const {
    arguments.insert(arguments.end(), function_.begin(), function_.end());
    return command(arguments);
  }

  Words function_;
  TemporaryFolder folder_;
};

}  // namespace

TEST_CASE("the certificates of the convex standard and constrained problems pass both checkers") {
  const std::string method = GENERATE("bundle", "r-alpha");
  const auto [set, expected] = GENERATE(std::pair("@standard", 23), std::pair("@constrained", 12));
  int proved = 0;
  for (const std::string& name : expand_set(catalog().functions, set)) {
    const Problem problem = problem_of(name);
    if (!problem.convex) continue;
    CAPTURE(method, name);
    const Proof proof(method, {"--function", name});
    proof.check_accepted();
    const double f = proof.file["f"], gap = proof.file["gap"];
    CHECK((proof.record["f"] == f && proof.record["proof_gap"] == gap &&
           proof.record["proof_radius"] == proof.file["radius"]));
    // Some of the optima are known to ten digits.
    CHECK((gap <= 1e-6 && f - gap <= *problem.f_star + 1e-9 * std::abs(*problem.f_star)));
    ++proved;
  }
  CHECK(proved == expected);
}

TEST_CASE("the certificates of function files, fits and programs pass both checkers") {
  const std::string method = GENERATE("bundle", "r-alpha");
  const std::string cases = RAVINE_SOURCE_DIR "/tests/cases/",
                    examples = RAVINE_SOURCE_DIR "/docs/examples/functions/";
  for (const std::string& function :
       {cases + "chain.toml", cases + "dice.toml", cases + "gibbs.toml", cases + "small-row.toml",
        cases + "small-row.toml:rotate=1", examples + "chained.toml", examples + "python.toml",
        concat("lad:data=", examples, "scores.csv")}) {
    CAPTURE(method, function);
    Proof(method, {"--function", function}).check_accepted();
  }
}

TEST_CASE("a problem with no feasible point gets a certificate that says so") {
  const std::string method = GENERATE("bundle", "r-alpha");
  const std::string constraints = GENERATE("x1^2 + x2^2 <= 1; x1 + x2 >= 3", "x1 + x2 <= 1; x1 >= 1; x2 >= 1",
                                           "x1 + x2 = 1; 2*x1 + 2*x2 = 3", "2 <= x1 <= 1");
  CAPTURE(method, constraints);
  const Proof proof(method, {"--formula", "x1 + abs(x2)", "--constraint", constraints, "--convex"});
  CHECK((proof.record["status"] == "infeasible" && proof.file["claim"] == "infeasible"));
  proof.check_accepted();
}

TEST_CASE("a solver's certificate fails once any value, weight or point is changed, or the function is") {
  const Proof proof("bundle", {"--function", "maxquad"});
  const auto changed = [&](const std::string& place) {
    nlohmann::json copy = proof.file;
    nlohmann::json& number = copy.at(nlohmann::json::json_pointer(place));
    number = number.get<double>() * 1.01 + 1e-3;
    return copy;
  };
  for (std::size_t k = 0; k < proof.file["cuts"].size(); ++k) {
    const std::string cut = concat("/cuts/", k), label = concat("at cut ", k + 1);
    CHECK_THAT(proof.verify(changed(cut + "/value")).out, Says("the value " + label));
    CHECK_THAT(proof.verify(changed(cut + "/x/3")).out, Says("the value " + label));
    CHECK_THAT(proof.verify(changed(cut + "/gradient/3")).out, Says("component 4 of the gradient " + label));
    CHECK_THAT(proof.verify(changed(cut + "/weight")).out, Says("the weighted cuts"));
    CHECK(!checker_accepts(changed(cut + "/weight").dump()));
  }
  for (const char* place : {"/f", "/x/0", "/radius"}) CHECK(proof.verify(changed(place)).status == 1);
  const TemporaryFolder folder;
  CHECK_THAT(
      command({"verify", folder.write("c.json", proof.file.dump()), "--function", "maxquad:rotate=1"}).out,
      Says("rejected") && Says("but the function has"));
}

TEST_CASE("a certificate that goes to standard output takes nothing else from it") {
  CHECK_THAT(
      shell("echo before; ravine solve --function abs-linear --certificate /dev/stdout; echo after").out,
      Says("before") && Says("check_evaluations") && Says("\"cuts\"") && Says("after"));
}

}  // namespace ravine::test
