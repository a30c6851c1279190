#include <ravine/solvers/core/text.hpp>
#include <ravine/testfuncs/core/entries.hpp>
#include <ravine/testfuncs/transforms.hpp>

namespace ravine {
namespace {

using detail::refuse;

std::uint64_t seed(const Arguments& arguments, std::string_view key) {
  const auto value = detail::parse_count(arguments.text(key));
  if (!value || *value < 0) arguments.reject(key, "a seed: a whole number from 0 up");
  return *value;
}

void check_size(const FunctionEntry& entry, Index n) {
  if (entry.fixed && n != entry.n) refuse(entry.name, " has the fixed size n = ", entry.n, ", not ", n);
  if (n < entry.least_n) refuse(entry.name, " needs n >= ", entry.least_n, ", not ", n);
  if (n > largest_n) refuse("n = ", n, " is too large for memory: the limit is ", largest_n);
}

}  // namespace

FunctionRegistry builtin_functions() {
  FunctionRegistry registry;
  detail::add_weighted_abs(registry);
  detail::add_rosen_suzuki(registry);
  detail::add_saddle_quadratic(registry);
  return registry;
}

std::vector<Parameter> common_parameters() {
  return {{"rotate", "", "the seed of an orthogonal change of variables"},
          {"start", "", "the seed of a random start"}};
}

Problem make_problem(const FunctionRegistry& registry, std::string_view spec, std::optional<Index> n) {
  const Spec parsed = Spec::parse(spec);
  const FunctionEntry& entry = registry.at(parsed.name);
  std::vector<Parameter> parameters = entry.parameters;
  for (const Parameter& common : common_parameters()) parameters.push_back(common);
  const Arguments arguments(parsed, parameters);
  check_size(entry, n.value_or(entry.n));

  Problem problem = entry.make(n.value_or(entry.n), arguments);
  if (arguments.has("start")) problem = with_seeded_start(std::move(problem), seed(arguments, "start"));
  if (arguments.has("rotate")) problem = rotated(std::move(problem), seed(arguments, "rotate"));
  return problem;
}

}  // namespace ravine
