// Whether a certificate has the form that its claim needs, whatever its numbers prove.
#pragma once

#include <ravine/solvers/certificate.hpp>
#include <ravine/solvers/problem.hpp>

namespace ravine::detail {

/// The certificate with all its cuts sparse. It ends the verification if a size, an index or a weight is
/// unfit.
Certificate in_sparse_form(const Problem& problem, Certificate proof);

/// A cut's point in that form.
class PointsOf {
 public:
  explicit PointsOf(const Certificate& proof) : points_(proof.points), zero_(Vector::Zero(proof.x.size())) {}

  const Vector& operator()(const Certificate::SparseCut& cut) const {
    return cut.point < 0 ? zero_ : points_[cut.point];
  }

 private:
  const std::vector<Vector>& points_;
  Vector zero_;
};

}  // namespace ravine::detail
