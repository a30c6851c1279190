// A row of runs.csv and of cross.csv.
#pragma once

#include <ravine/experiments/catalog.hpp>
#include <ravine/experiments/output/sheet.hpp>

namespace ravine::detail {

/// What a table keeps of a Result. A run that was killed has no counts.
struct RunSummary {
  static RunSummary of(const Result& result);
  /// `approximate` is a success that claims nothing.
  [[nodiscard]] bool claims_solution() const { return is_success(status) && status != Status::approximate; }
  [[nodiscard]] bool proves_solution() const { return claims_solution() && check == CheckStatus::proved; }

  Status status = Status::failed;
  std::string message{};
  std::optional<Count> iterations{}, evaluations{}, evaluations_to_target{};
  std::optional<double> f{}, gap_bound{};
  double seconds = 0;
  /// Absent also from the records of version 0.1.0.
  std::optional<CheckStatus> check{};
  std::optional<Count> check_evaluations{};
  std::optional<double> proof_gap{}, proof_radius{}, check_seconds{}, violation{};
};

/// The last fields of a row, and of the record of `solve`.
Record check_fields(const RunSummary& run);

std::vector<std::string> run_columns();
Row run_row(const Case& the_case, std::optional<double> f_star, const RunSummary& run);

}  // namespace ravine::detail
