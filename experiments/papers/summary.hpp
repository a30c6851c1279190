// The count of the verdicts, and what `reproduce` shows on the terminal.
#pragma once

#include <ravine/experiments/papers/verdicts.hpp>

namespace ravine::detail {

using Reproductions = std::vector<Reproduction>;

/// Among all the compared cells, whether they are counted or not.
Count count_mismatches(const Reproductions& tables);

/// How many printed figures come back, and how many do not.
std::string headline(const Reproductions& tables);

enum class Grouping { paper, table };
/// The printed figures per verdict, each once.
Sheet verdict_counts(const Reproductions& tables, Grouping grouping);
/// The same for the cells that are compared but not counted, with the reasons.
Sheet counts_apart(const Reproductions& tables);

/// One screen: a line for each paper, and the places of the errata.
std::string short_summary(const Reproductions& tables);
/// A line for each table, and for each figure that does not come back.
std::string long_summary(const Reproductions& tables);

}  // namespace ravine::detail
