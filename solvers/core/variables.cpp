#include <Eigen/QR>

#include <ravine/solvers/core/variables.hpp>

namespace ravine::detail {

void Variables::to_problem(const Vector& z, Vector& x) const {
  if (!M_) {
    x = z;
    return;
  }
  x.noalias() = *M_ * z;
  x += origin_;
}

Vector Variables::to_method(const Vector& x) const { return M_ ? Vector(left_inverse() * (x - origin_)) : x; }

Vector Variables::move(const Vector& z) const { return M_ ? Vector(*M_ * z) : z; }

void Variables::pull_back(const Vector& g, Vector& h) const {
  if (!M_) {
    h = g;
    return;
  }
  h.noalias() = M_->transpose() * g;
}

Matrix Variables::matrix() const { return M_ ? *M_ : Matrix(Matrix::Identity(n_, n_)); }

// The rows of a scaling differ in size as the units of the variables do, so each is brought to 1 first.
Matrix Variables::left_inverse() const {
  const Matrix M = matrix();
  const Vector sizes = M.rowwise().blueNorm();
  const Matrix D = Vector((sizes.array() > 0).select(sizes.cwiseInverse(), 0)).asDiagonal();
  return Eigen::ColPivHouseholderQR<Matrix>(D * M).solve(D);
}

}  // namespace ravine::detail
