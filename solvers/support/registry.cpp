#include <algorithm>

#include <ravine/solvers/registry.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine {

using detail::quote;
using detail::refuse;

Arguments::Arguments(const Spec& spec, const std::vector<Parameter>& parameters)
    : resolved_{.name = spec.name} {
  std::vector<std::string> keys;
  for (const Parameter& parameter : parameters) {
    keys.push_back(parameter.name);
    resolved_.values.emplace_back(parameter.name, parameter.default_value);
  }
  for (const auto& [key, value] : spec.values) {
    const auto found = std::find(keys.begin(), keys.end(), key);
    if (found == keys.end()) refuse(spec.name, ": ", detail::unknown_name("parameter", key, keys));
    resolved_.values[found - keys.begin()].second = value;
  }
}

const std::string& Arguments::text(std::string_view key) const {
  for (const auto& [name, value] : resolved_.values) {
    if (name == key) return value;
  }
  refuse(resolved_.name, " reads the parameter ", quote(key), ", which it does not declare");
}

double Arguments::number(std::string_view key) const {
  const auto value = detail::parse_number(text(key));
  if (!value) reject(key, "a number");
  return *value;
}

Count Arguments::integer(std::string_view key) const {
  const auto value = detail::parse_count(text(key));
  if (!value) reject(key, "a whole number");
  return *value;
}

int Arguments::position(std::string_view key, const std::vector<std::string>& names) const {
  const auto found = std::find(names.begin(), names.end(), text(key));
  if (found == names.end()) reject(key, detail::join(names, " or "));
  return static_cast<int>(found - names.begin());
}

void Arguments::reject(std::string_view key, std::string_view expected) const {
  refuse(resolved_.name, ": ", key, " must be ", expected, ", not ", quote(text(key)));
}

void RegistryNames::add(std::string_view kind, const std::string& name) {
  if (std::count(names_.begin(), names_.end(), name) > 0)
    refuse("there is already a ", kind, " ", quote(name));
  names_.push_back(name);
}

std::size_t RegistryNames::position(std::string_view kind, std::string_view name) const {
  const auto found = std::find(names_.begin(), names_.end(), name);
  if (found == names_.end()) refuse(detail::unknown_name(kind, name, names_));
  return found - names_.begin();
}

}  // namespace ravine
