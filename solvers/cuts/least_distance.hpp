// The least-distance problem: the shortest z with Aᵀz ≤ b.
#pragma once

#include <vector>

#include <ravine/solvers/types.hpp>

namespace ravine::detail {

/// It remembers which columns of A were active, with an orthogonal factorisation of them. So a problem that
/// differs little from the last one costs O(rows²) and a few passes over A.
class LeastDistance {
 public:
  using Columns = Eigen::Ref<const Matrix>;

  explicit LeastDistance(Index rows) : z_(Vector::Zero(rows)), Q_(rows, 0) {}

  /// Returns false if there is no such z. A column with b = ∞ is left out.
  bool solve(const Columns& A, const Vector& b);
  [[nodiscard]] const Vector& z() const { return z_; }
  /// Weights λ ≥ 0 with z = −Aλ. If there is no z, they show it: Aλ = 0 and bᵀλ < 0.
  [[nodiscard]] const Vector& weights() const { return weights_; }

  // The caller tells of each change to the columns that the last `solve` saw.
  void forget(Index column);
  /// A ← A + (β − 1)ξξᵀA, for a unit vector ξ.
  void dilate(const Vector& xi, double beta);
  /// Any other change.
  void refactor() { stale_ = true; }

  /// The arithmetic so far, in multiplications.
  [[nodiscard]] double work() const { return work_; }

 private:
  [[nodiscard]] Index size() const { return std::ssize(active_); }
  [[nodiscard]] Vector solve_triangle(Vector v) const;
  void rebuild(const Columns& A);
  void warm_start(const Vector& b);
  /// Sets z to the shortest vector that meets the active columns exactly, and returns Qᵀz.
  Vector place(const Vector& b);
  [[nodiscard]] Index most_violated(const Columns& A, const Vector& b) const;
  bool enter(const Columns& A, const Vector& b, Index column);
  /// Splits a into Q·inside_ and the orthogonal rest outside_, and returns the length of that.
  double split(const Eigen::Ref<const Vector>& a);
  void append(Index column, double length);
  void drop(Index position);
  /// Turns rows i and i + 1 of R, from this column on, by the rotation that makes b zero in (a, b).
  double rotate(Index i, Index column, double a, double b);

  Vector z_, weights_, norms_, inside_, outside_;
  std::vector<Index> active_;
  Matrix Q_;  ///< the active columns are QR; both have room to spare
  Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> R_;
  bool stale_ = false;
  double work_ = 0;
};

}  // namespace ravine::detail
