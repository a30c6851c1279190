#pragma once

#include <iosfwd>

#include <ravine/experiments/study/study.hpp>

namespace ravine::detail {

/// Writes runs.csv, the tables, the figures and report.html from the folder's records, and prints the
/// summary.
void write_study_report(const std::filesystem::path& folder, const Study& study, std::ostream& out,
                        std::ostream& err);

}  // namespace ravine::detail
