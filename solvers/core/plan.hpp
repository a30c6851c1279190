// What a method is to the path of a run: its needs and its loop.
#pragma once

#include <ravine/solvers/core/runner.hpp>
#include <ravine/solvers/registry.hpp>

namespace ravine::detail {

/// A method's own word on how it ended.
struct Claim : Ending {
  Claim(Ending ending) : Ending(std::move(ending)) {}
  Claim(Status why, std::string text) : Ending{why, std::move(text)} {}

  /// The method can go no further, and does not know if it is at a minimiser.
  bool tentative = false;
};

inline Claim tentative(std::string why) {
  Claim claim(Status::converged, std::move(why));
  claim.tentative = true;
  return claim;
}

struct Plan {
  Traits traits{};
  /// The loop works in the problem's own variables, whatever better ones the task has.
  bool own_variables = false;
  std::function<Claim(Runner&)> loop{};
};

/// A built-in method, as the registry will show it.
struct Recipe {
  using Planner = std::function<Plan(const Problem&)>;

  std::string name{};
  std::string summary{};
  std::string source{};
  std::vector<Parameter> parameters{};
  std::function<Planner(const Arguments&)> make{};
};

using Recipes = std::vector<Recipe>;

/// Binds a method to its settings.
template <class Settings>
Recipe::Planner with_settings(Plan (*plan)(const Problem&, const Settings&), Settings settings) {
  return [=](const Problem& problem) { return plan(problem, settings); };
}

}  // namespace ravine::detail
