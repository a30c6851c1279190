// Convexity, where the rules of composition show it.
#pragma once

#include <optional>

#include <ravine/testfuncs/formula/program.hpp>

namespace ravine::detail {

/// Nothing if the rules show that every result is convex wherever it is finite. Otherwise a phrase that names
/// the term at which they stop.
std::optional<std::string> doubt_of_convexity(const Program& program);

}  // namespace ravine::detail
