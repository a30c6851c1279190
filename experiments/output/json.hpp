#pragma once

#include <nlohmann/json.hpp>

namespace ravine::detail {

using Json = nlohmann::ordered_json;

/// With its line end, and on one line for an indent of −1. Bytes that are not UTF-8 are replaced.
inline std::string json_text(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace ravine::detail
