// The built-in methods, each defined beside its mathematics.
#pragma once

#include <ravine/solvers/methods.hpp>

namespace ravine::detail {

void add_ellipsoid_methods(MethodRegistry& registry);
void add_r_alpha(MethodRegistry& registry);
void add_r_mu_and_r0(MethodRegistry& registry);
void add_sdg(MethodRegistry& registry);
void add_trust_region_methods(MethodRegistry& registry);
void add_subgradient(MethodRegistry& registry);
void add_bfgs(MethodRegistry& registry);
void add_amsg2p(MethodRegistry& registry);
/// Adds nothing if ravine was built without NLopt.
void add_nlopt_methods(MethodRegistry& registry);

/// Binds a typed method to its settings.
template <class Settings>
Method with_settings(Result (*method)(const Problem&, const Options&, const Settings&), Settings settings) {
  return [=](const Problem& problem, const Options& options) { return method(problem, options, settings); };
}

}  // namespace ravine::detail
