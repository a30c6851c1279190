#include "support/helpers.hpp"

namespace ravine::test {

TEST_CASE("an unknown name is answered with a guess only if one is close") {
  const std::vector<std::string> known{
      "emshor",           "r-alpha",           "bundle", "nlopt-slsqp", "--help",
      "--max-iterations", "--max-evaluations", "--n",    "eps",         "eps"};
  const auto answer = [&](const char* typed) { return detail::unknown_name("name", typed, known); };
  const std::vector<std::pair<const char*, const char*>> typos{
      {"emhsor", "'emshor'?"},
      {"bundl", "'bundle'?"},
      {"bunddle", "'bundle'?"},
      {"EMSHOR", "'emshor'?"},
      {"r_alpha", "'r-alpha'?"},
      {"RAlpha", "'r-alpha'?"},
      {"bun", "'bundle'?"},
      {"ems", "'emshor' or 'eps'?"},
      {"slsqp", "'nlopt-slsqp'?"},
      {"--maxiter", "'--max-iterations'?"},
      {"--max-itrations", "'--max-iterations'?"},
      {"--max-itreatoins", "'--max-iterations'?"},
      {"-n", "'--n'?"},
      {"esp", "'eps'?"},
      {"--max", "'--max-iterations' or '--max-evaluations'?"}};
  for (const auto& [typed, meant] : typos) CHECK_THAT(answer(typed), Says(concat("did you mean ", meant)));
  for (const char* typed : {"methods", "--seed", "--tol", "newton", "e", "q", "", "--", "candle"}) {
    CHECK_THAT(answer(typed), Says("the known ones are 'emshor', 'r-alpha', ") && Says("'--n' and 'eps'"));
  }
  CHECK_THAT(command({"solve", "--function", "trap", "--method", "methods"}).err, Says("the known ones are"));
  CHECK_THAT(command({"solve", "--function", "trap", "--seed", "1"}).err, Says("the known ones are"));
  CHECK_THAT(command({"solve", "--function", "himmelblau"}).err, Says("it is like none of the"));
}

}  // namespace ravine::test
