// The comparison of a computed table with the printed one.
#pragma once

#include <array>

#include <ravine/experiments/papers/table.hpp>

namespace ravine::detail {

inline constexpr std::array verdict_names{"exact", "rounding", "close", "erratum", "unexplained", "mismatch"};
inline std::string to_string(Verdict verdict) { return verdict_names.at(static_cast<std::size_t>(verdict)); }

struct Comparison {
  Count row;  ///< from 1
  std::string column;
  std::string published;
  Value computed;
  Finding finding;
};

struct Reproduction {
  TableEntry entry;
  Sheet sheet;
  std::vector<Comparison> comparisons;
};

Reproduction reproduce(const TableEntry& entry, const Catalog& catalog);

/// Counts, fractions and names must be equal. A decimal may be off by one unit in its last place, since some
/// papers truncate.
bool agrees(const Value& computed, const std::string& printed);

}  // namespace ravine::detail
