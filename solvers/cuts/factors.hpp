// A factorisation QR of a few columns, which follows their changes in O(rows²) each.
#pragma once

#include <ravine/solvers/kernels/products.hpp>
#include <ravine/solvers/types.hpp>

namespace ravine::detail {

class Factors {
 public:
  using Given = Eigen::Ref<const Vector>;

  explicit Factors(Index rows) : rows_(rows), Q_(round_up(rows, row_block), 0) {}
  /// After this, so many columns take no further allocation.
  void reserve(Index count);

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] bool full() const { return size_ == rows_; }

  /// Writes a vector as Q·inside + outside, with the two parts at right angles. Returns ‖outside‖.
  double split(const Given& a);
  [[nodiscard]] auto inside() const { return inside_.head(size_); }
  [[nodiscard]] const Vector& outside() const { return outside_; }
  /// sum = Qy.
  void combine(const double* y, Vector& sum) const;
  /// v ← R⁻¹v, and v ← R⁻ᵀv.
  void solve(double* v) const { solve_lower_transposed(triangle(), v); }
  void solve_transposed(double* v) const { solve_lower(triangle(), v); }

  void clear() { size_ = 0; }
  /// Appends the vector that was split last.
  void append();
  /// Keeps the parts of that vector right for the columns that remain.
  void remove(Index position);
  /// A ← A + (β − 1)ξξᵀA, for a unit vector ξ. A part of ξ outside the columns counts if it is above `noise`.
  void dilate(const Given& xi, double beta, double noise);

 private:
  [[nodiscard]] Columns basis() const { return columns_of(Q_.topLeftCorner(rows_, size_)); }
  [[nodiscard]] Columns triangle() const { return columns_of(L_.topLeftCorner(size_, size_)); }
  /// Turns rows i and i + 1 of R and of `inside`, by the rotation that makes b zero in (a, b).
  void rotate(Index i, double a, double b);

  Index rows_, size_ = 0;
  Matrix Q_, L_;  ///< L is Rᵀ, so that the rows of R are contiguous; both have room to spare
  Vector inside_, outside_;
};

}  // namespace ravine::detail
