// What the manifest and the records share.
#pragma once

#include <ravine/experiments/output/json.hpp>
#include <ravine/experiments/study/study.hpp>

namespace ravine::detail {

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

template <class T>
void read_optional(const Json& object, const char* name, std::optional<T>& value) {
  if (object.contains(name) && !object[name].is_null()) value = object[name].get<T>();
}

inline Key read_key(const Json& text) { return std::stoull(text.get<std::string>(), nullptr, 16); }

}  // namespace ravine::detail
