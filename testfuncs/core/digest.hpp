#pragma once

#include <cstdint>
#include <string_view>

namespace ravine::detail {

/// The FNV-1a hash of the text, going on from that of what came `before`. The keys of stored runs and the
/// seeded data of formulas rest on it, so it must never change.
inline std::uint64_t digest(std::string_view text, std::uint64_t before = 0xcbf29ce484222325) {
  for (const unsigned char c : text) before = (before ^ c) * 0x100000001b3;
  return before;
}

}  // namespace ravine::detail
