// Householder's factorisation AP = QR, with pivoting of columns and rows. Unlike Eigen's, it can be
// interrupted.
#pragma once

#include <vector>

#include <ravine/solvers/types.hpp>

namespace ravine::detail {

/// Q is kept as its reflections, so the memory is that of A.
class PivotedQr {
 public:
  /// A column counts as dependent once no more than this share of it lies outside the span of the others.
  PivotedQr(Matrix A, double dependent);

  [[nodiscard]] Index rank() const { return std::ssize(pivots_); }
  /// The independent columns.
  [[nodiscard]] const std::vector<Index>& pivots() const { return pivots_; }

  /// v ← Qv, and v ← Qᵀv. The first `rank` columns of Q span those of A.
  void times(Vector& v) const;
  void transposed_times(Vector& v) const;
  /// An x that makes ‖Ax − b‖ least. It is 0 for the dependent columns.
  [[nodiscard]] Vector solve(Vector b) const;
  /// Writes the shortest y with aᵀy = b[its index] for each independent column a.
  void solve_transposed(const Vector& b, Vector& y) const;

 private:
  void reflect(Index k, double* v) const;

  Matrix A_;  ///< R above the diagonal, and the reflections' unit normals from the diagonal down
  Vector diagonal_, lengths_;
  std::vector<Index> pivots_;
  std::vector<Index>
      swaps_;  ///< before reflection k, row k changes places with the one that is this far below
};

}  // namespace ravine::detail
