#pragma once

#include <ravine/experiments/papers/verdicts.hpp>

namespace ravine::detail {

/// report.html and figures/: the printed and the computed tables side by side, coloured by verdict.
void write_reproduction_page(const std::filesystem::path& folder, const std::vector<Reproduction>& tables,
                             const Catalog& catalog, std::ostream& err);

}  // namespace ravine::detail
