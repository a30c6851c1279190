// The least-distance problem: the shortest z with Aᵀz ≤ b.
#pragma once

#include <vector>

#include <ravine/solvers/cuts/factors.hpp>

namespace ravine::detail {

/// It remembers which columns of A were active, with an orthogonal factorisation of them. So a problem that
/// differs little from the last one costs O(rows²) and a few passes over A.
class LeastDistance {
 public:
  using Columns = Eigen::Ref<const Matrix>;
  using Limits = Eigen::Ref<const Vector>;

  explicit LeastDistance(Index rows) : z_(Vector::Zero(rows)), factors_(rows) {}
  /// After this, so many columns take no further allocation.
  void reserve(Index count);

  /// Returns false if there is no such z. A column with b = ∞ is left out.
  bool solve(const Columns& A, const Limits& b);
  [[nodiscard]] const Vector& z() const { return z_; }
  /// Weights λ ≥ 0 with z = −Aλ. If there is no z, they show it: Aλ = 0 and bᵀλ < 0. Zeros may follow them.
  [[nodiscard]] const Vector& weights() const { return weights_; }

  // The caller tells of each change to the columns that the last `solve` saw.
  void forget(Index column);
  /// A ← A + (β − 1)ξξᵀA, for a unit vector ξ.
  void dilate(const Factors::Given& xi, double beta);
  /// Any other change.
  void refactor() { stale_ = true; }

 private:
  [[nodiscard]] Index size() const { return std::ssize(active_); }
  void rebuild(const Columns& A);
  void meet_active(const Limits& b);
  void warm_start(const Limits& b);
  /// Takes the most violated column out of the candidates, and all that are not violated. Returns it, or −1.
  Index most_violated(const Columns& A, const Limits& b);
  bool enter(const Columns& A, const Limits& b, Index column);
  void drop(Index position);

  Vector z_, weights_, norms_, shares_;
  std::vector<Index> active_, candidates_;
  Factors factors_;  ///< of the active columns, unless they are stale
  bool stale_ = false;
};

}  // namespace ravine::detail
