// The linear system of a Newton step on a master problem.
#pragma once

#include <ravine/solvers/kernels/ldl.hpp>
#include <ravine/solvers/multicut/planes.hpp>

namespace ravine::detail {

/// The matrix is P + CᵀWC, with diagonal P and W. C has the rows of the planes, but each cut of a term less
/// the W-mean of that term's cuts.
class NormalMatrix {
 public:
  explicit NormalMatrix(const MasterRows& planes) : planes_(planes) {}

  /// Call whenever the planes have changed. It keeps the ordering while the pattern stays.
  void analyse();
  void factorise(const Vector& P, const Vector& W);
  /// The residual is measured with these scales. It is made small, but need not go below `enough`. There need
  /// be no solution.
  [[nodiscard]] Vector solve(const Vector& b, const Vector& scales, double enough) const;
  [[nodiscard]] const std::vector<double>& C() const { return C_; }

 private:
  /// By the factors alone.
  [[nodiscard]] Vector approximate(const Vector& b) const;
  void centre(const MasterRows::Block& block);
  void add_narrow(const MasterRows::Block& block);
  void add_wide(const MasterRows::Block& block);

  const MasterRows& planes_;
  SparseLdl::Pattern pattern_;
  std::optional<SparseLdl> factors_;
  Index size_ = 0;  ///< n, and the rows of the wide blocks
  Vector P_, W_;
  std::vector<double> C_, values_;
  double* next_value_ = nullptr;
};

}  // namespace ravine::detail
