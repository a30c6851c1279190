#include <ravine/solvers/core/entries.hpp>
#include <ravine/solvers/core/substitute.hpp>

namespace ravine {

MethodRegistry builtin_methods() {
  MethodRegistry registry;
  detail::add_ellipsoid_methods(registry);
  detail::add_r_alpha(registry);
  detail::add_r_mu_and_r0(registry);
  detail::add_sdg(registry);
  detail::add_trust_region_methods(registry);
  detail::add_subgradient(registry);
  detail::add_bfgs(registry);
  detail::add_amsg2p(registry);
  detail::add_nlopt_methods(registry);
  return registry;
}

Method make_method(const MethodRegistry& registry, std::string_view spec) {
  const Spec parsed = Spec::parse(spec);
  const MethodEntry& entry = registry.at(parsed.name);
  return [method = entry.make(Arguments(parsed, entry.parameters))](const Problem& problem,
                                                                    const Options& options) {
    return detail::run_scaled(method, problem, options);
  };
}

}  // namespace ravine
