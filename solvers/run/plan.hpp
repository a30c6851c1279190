// What a method is to the path of a run: its needs and its loop.
#pragma once

#include <ravine/solvers/registry.hpp>
#include <ravine/solvers/run/runner.hpp>

namespace ravine::detail {

/// A method's own word on how it ended.
struct Claim : Ending {
  Claim(Ending ending) : Ending(std::move(ending)) {}
  Claim(Status why, std::string text) : Ending{why, std::move(text)} {}

  enum class Trust {
    own,        ///< by the method's own rule, which the check may overturn
    tentative,  ///< a failure, unless the check finds the point good after all
    exact,      ///< it rests on more than the check could add
  } trust = Trust::own;
  /// It says that there is nothing to gain, or may mean that, so the check has the last word.
  [[nodiscard]] bool at_rest() const {
    return status == Status::converged || status == Status::infeasible || trust == Trust::tentative;
  }

  /// The method's matrix B, in the task's variables, if it has one.
  std::function<Matrix()> metric{};
  /// Goes on from a point that the check found to be this much lower. It is in the method's variables.
  std::function<Claim(const Vector& z, double fall)> resume{};
};

/// For a method that can go no further, and does not know if it is at a minimiser.
inline Claim tentative(std::string why, Status status = Status::stalled) {
  Claim claim(status, std::move(why));
  claim.trust = Claim::Trust::tentative;
  return claim;
}

struct Plan {
  Traits traits{};
  /// The loop works in the problem's own variables, whatever better ones the task has.
  bool own_variables = false;
  /// On a convex problem its own stop is a proof, so the check will not ask for its cuts.
  bool proves = false;
  std::function<Claim(Runner&)> loop{};
  /// Has the last word on the result's details.
  std::function<void(Result&)> finish{};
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
