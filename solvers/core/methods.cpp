#include <ravine/solvers/core/entries.hpp>
#include <ravine/solvers/methods.hpp>

namespace ravine {

MethodRegistry builtin_methods() {
  MethodRegistry registry;
  detail::add_ellipsoid_methods(registry);
  return registry;
}

Method make_method(const MethodRegistry& registry, std::string_view spec) {
  const Spec parsed = Spec::parse(spec);
  const MethodEntry& entry = registry.at(parsed.name);
  return entry.make(Arguments(parsed, entry.parameters));
}

}  // namespace ravine
