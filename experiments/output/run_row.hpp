// A row of runs.csv and of cross.csv.
#pragma once

#include <ravine/experiments/catalog.hpp>
#include <ravine/experiments/output/sheet.hpp>

namespace ravine::detail {

std::vector<std::string> run_columns();
Row run_row(const Case& the_case, Index n, std::optional<double> f_star, const Result& result);

}  // namespace ravine::detail
