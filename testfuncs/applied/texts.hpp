// The function files of this folder, which the build puts into the program.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace ravine::detail {

const std::map<std::string, std::string_view>& applied_texts();

}  // namespace ravine::detail
