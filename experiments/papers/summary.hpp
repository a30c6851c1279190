// What `reproduce` shows on the terminal.
#pragma once

#include <ravine/experiments/papers/verdicts.hpp>

namespace ravine::detail {

/// The cells per verdict, and a line for each erratum and each mismatch.
std::string summarise(const std::vector<Reproduction>& tables);

/// The table, with the printed figure and the verdict beside each compared cell.
std::string side_by_side(const Reproduction& table);

Sheet verdict_counts(const std::vector<Reproduction>& tables);
/// Column j, with the printed figures and the verdicts if it has any.
Sheet column_view(const Reproduction& table, std::size_t j);
void append_columns(Sheet& sheet, const Sheet& more, std::size_t most = SIZE_MAX);

Count count_verdict(const Reproduction& table, Verdict verdict);

}  // namespace ravine::detail
