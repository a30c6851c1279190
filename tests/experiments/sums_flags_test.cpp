// Maximisation, relative tolerances and certificates with terms, from the command line.
#include <nlohmann/json.hpp>

#include "support/studies.hpp"

namespace ravine::test {
namespace {

nlohmann::json solved(std::vector<std::string> words) {
  words.insert(words.begin(), {"solve", "--format", "json"});
  const Answer answer = command(words);
  INFO(answer.err);
  return nlohmann::json::parse(answer.out);
}

}  // namespace

TEST_CASE("a formula is maximised, with its proof and its multipliers") {
  const TemporaryFolder folder;
  const std::vector<std::string> problem{GENERATE("--maximise", "--maximize"),
                                         "--formula",
                                         "log(1 + x1) + 2*log(1 + x2)",
                                         "--constraint",
                                         "x1 + x2 <= 4",
                                         "--constraint",
                                         "x >= 0"};
  std::vector<std::string> solve{"--method", GENERATE("r-alpha", "multicut"), "--certificate",
                                 folder / "p.json"},
      verify{"verify", folder / "p.json"};
  solve.insert(solve.end(), problem.begin(), problem.end());
  verify.insert(verify.end(), problem.begin(), problem.end());
  const nlohmann::json record = solved(solve);
  CHECK(record["f"].get<double>() == Near(std::log(32), 1e-6));
  CHECK((record["terms"] == 2 && record["multipliers"].size() == 3));
  CHECK(record["multipliers"][0].get<double>() == Near(0.5, 1e-3));
  CHECK_THAT(record["message"].get<std::string>(), Says("higher"));
  CHECK_THAT(command(verify).out, Says("verified") && Says("above f = 3.4657"));
  CHECK(checker_accepts(read_file(folder / "p.json")));
}

TEST_CASE("what a file claims holds only for its own sense") {
  const TemporaryFolder folder;
  const auto run = [&](const std::string& text, bool flag) {
    const std::string file = folder.write("f.toml", "n = 1\nconstraints = ['0 <= x1 <= 3']\n" + text);
    return flag ? solved({"--function", file, "--maximise"}) : solved({"--function", file});
  };
  CHECK(run("f = '5 - abs(x1 - 1)'\nmaximise = true\nfstar = 5", false)["check"] == "proved");
  CHECK(run("f = '5 - abs(x1 - 1)'", true)["f"].get<double>() == Near(5, 1e-6));
  CHECK(run("f = 'x1*(2 - x1)'\nconcave = true", true)["check"] == "proved");
  const nlohmann::json bowl = run("f = '(x1 - 1)^2'\nconvex = true\nfstar = 0", true);
  CHECK((bowl["check"] == "passed" && bowl["f_star"].is_null()));
  CHECK_THAT(command({"solve", "--formula", "abs(x1)", "--maximise", "--convex"}).err,
             Says("only be declared concave"));
  // The new keys are still free as names of parameters.
  CHECK(
      run("f = 'abs(x1 - terms) + maximise'\n[params]\nterms = 2\nmaximise = 7", false)["f"].get<double>() ==
      Near(7, 1e-6));
}

TEST_CASE("a study of a maximum to a relative tolerance counts in the user's sign, and marks multicut") {
  const TemporaryFolder folder;
  folder.write("s.toml",
               "formula = '1e9 - 1e3*sum(abs(x - (1..n)))'\nmaximise = true\nrel_eps = 1e-7\nn = [3, 4]\n"
               "methods = ['multicut', 'r-alpha', 'subgradient:h=1e-9']\nmax_evals = 500");
  CHECK_THAT(in(folder, "r run s.toml --out s && r report s").out, Says("multicut was told the terms"));
  for (const auto& row : rows_of(read_file(folder / "s/tables/summary.csv"))) {
    CHECK(row.at("solved") == (row.at("method").starts_with("subgradient") ? "0" : "2"));
    CHECK((row.at("false_claims") == "0" &&
           (row.at("told_terms") == "yes") == (row.at("method") == "multicut")));
  }
  const auto row = without_seconds(folder / "s").at(0);
  CHECK((std::stod(row.at("f")) == Near(1e9, 100) && std::stod(row.at("proof_gap")) == Near(100, 1e-3)));
  CHECK_THAT(in(folder, "r run --add --rel-eps 1e-3 --out s").out, Says("--rel-eps differs"));
}

TEST_CASE("a table file may maximise, to a relative tolerance") {
  const TemporaryFolder folder;
  folder.write("p.csv", "c,best,price\n2,8.000,1.00\n3,9.000,1.00\n");
  folder.write("t.toml",
               "printed = 'p.csv'\nformula = '10 - abs(x1 - 4)'\nconstraint = 'x1 <= {c}'\nmaximise = true\n"
               "rel_eps = 1e-6\n[compare.best]\nfield = 'f'\n[compare.price]\nfield = 'multipliers[1]'");
  const Answer answer = in(folder, "r reproduce t.toml --out o");
  INFO(answer.out);
  for (const auto& row : rows_of(read_file(folder / "o/verdicts.csv"))) CHECK(row.at("verdict") == "exact");
  CHECK(answer.status == 0);
}

TEST_CASE("a certificate with terms passes both checkers, and a changed one neither", "[rough]") {
  const TemporaryFolder folder;
  const std::string function = GENERATE("denoising", "flow-dual");
  solved({"--function", function, "--n", "10", "--method", "multicut", "--certificate", folder / "p.json"});
  const nlohmann::json proof = nlohmann::json::parse(read_file(folder / "p.json"));
  const auto verdict = [&](const nlohmann::json& file) {
    const Answer answer =
        command({"verify", folder.write("q.json", file.dump()), "--function", function, "--n", "10"});
    return answer.out + answer.err;
  };
  const auto with = [&](const std::string& place, const nlohmann::json& value) {
    nlohmann::json changed = proof;
    changed[nlohmann::json::json_pointer(place)] = value;
    return changed;
  };
  CHECK((proof["format"] == 2 && checker_accepts(proof.dump())));
  CHECK_THAT(verdict(proof), Says("verified"));
  for (const auto& changed : {with("/gap", 1e-13), with("/radius", 1e200)}) {
    CHECK_THAT(verdict(changed), Says("rejected"));
    CHECK(!checker_accepts(changed.dump()));
  }
  CHECK_THAT(verdict(with("/cuts/0/weight", 7)), Says("the weights of term 1 sum to"));
  CHECK_THAT(verdict(with("/cuts/0/value", 1e3)), Says("the value at cut 1"));
  CHECK_THAT(verdict(with("/cuts/0/term", 99)), Says("cut 1 is of term 99"));
  CHECK_THAT(verdict(with("/cuts/0/point", 99)), Says("cut 1 is from point 99"));
  CHECK_THAT(verdict(with("/cuts/0/indices", {10})), Says("cut 1 needs an index"));
  CHECK_THAT(verdict(with("/cuts/0/indices", {-1})), Says("'indices' must be whole"));
  CHECK_THAT(verdict(with("/points/0", {1})), Says("point 0 has 1 component"));
  CHECK_THAT(verdict(with("/terms", 1e14)), Says("fewer cuts"));
  CHECK_THAT(verdict(with("/group", 0)), Says("a group must have"));
}

TEST_CASE("a certificate with thousands of bounds is stored sparsely") {
  const TemporaryFolder folder;
  const std::string problem = "--formula 'dot(ones(n), x)' --constraint 'x >= 1' --n 4000";
  CHECK_THAT(in(folder, concat("r solve --method multicut --certificate p.json ", problem,
                               " && r verify p.json ", problem))
                 .out,
             Says("verified"));
  CHECK(std::filesystem::file_size(folder / "p.json") < 1'000'000);
}

}  // namespace ravine::test
