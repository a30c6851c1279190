#pragma once

#include <filesystem>

#include <ravine/solvers/methods.hpp>

namespace ravine::detail {

/// Opens the message of a run whose program claimed success, whatever status the check gave it.
inline constexpr const char* outside_claim = "the program says converged";

/// The entry for a .toml file with `command`. The files that it is made from are added to `files`.
MethodEntry read_method_file(const std::filesystem::path& path, std::vector<std::filesystem::path>& files);

}  // namespace ravine::detail
