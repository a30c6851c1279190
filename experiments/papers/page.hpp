#pragma once

#include <ravine/experiments/papers/verdicts.hpp>

namespace ravine::detail {

/// Throws InputError if the folder has a report.html that is anything else, such as a study's.
void require_no_other_page(const std::filesystem::path& folder);

/// report.html and figures/: the printed and the computed tables side by side, coloured by verdict.
void write_reproduction_page(const std::filesystem::path& folder, const std::vector<Reproduction>& tables,
                             const Catalog& catalog, std::ostream& err);

}  // namespace ravine::detail
