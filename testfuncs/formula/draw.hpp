// The seeded numbers of `rand` and `randn`.
#pragma once

#include <string_view>

#include <ravine/solvers/support/random.hpp>

namespace ravine::detail {

/// A stream of its own for each seed and each key.
Random stream_for(std::uint64_t seed, std::string_view key);

/// A standard normal number, with the same bits on every machine.
double draw_normal(Random& random);

}  // namespace ravine::detail
