// What `reproduce` shows on the terminal.
#pragma once

#include <ravine/experiments/papers/verdicts.hpp>

namespace ravine::detail {

/// The cells per verdict, and a line for each erratum and each mismatch.
std::string summarise(const std::vector<Reproduction>& tables);

/// The table, with the printed figure and the verdict beside each compared cell.
std::string side_by_side(const Reproduction& table);

Count count_verdict(const Reproduction& table, Verdict verdict);

}  // namespace ravine::detail
