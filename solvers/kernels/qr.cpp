#include <numeric>

#include <ravine/solvers/kernels/products.hpp>
#include <ravine/solvers/kernels/qr.hpp>
#include <ravine/solvers/support/meter.hpp>

namespace ravine::detail {

// The columns are brought to the length 1 first, so that the pivots do not depend on their scales.
PivotedQr::PivotedQr(Matrix A, double dependent)
    : A_(std::move(A)), diagonal_(A_.cols()), lengths_(A_.colwise().blueNorm()), pivots_(A_.cols()) {
  std::iota(pivots_.begin(), pivots_.end(), 0);
  Vector rests = lengths_.cwiseSign();
  for (Index j = 0; j < A_.cols(); ++j) A_.col(j) /= lengths_[j] > 0 ? lengths_[j] : 1;
  Index k = 0;
  for (Index longest = 0; k < A_.cols() && rests.tail(A_.cols() - k).maxCoeff(&longest) > square(dependent);
       ++k) {
    A_.col(k).swap(A_.col(k + longest));
    std::swap(pivots_[k], pivots_[k + longest]);
    auto normal = A_.col(k).tail(A_.rows() - k);
    // With the largest component in front, small rows keep their digits beside large ones.
    normal.cwiseAbs().maxCoeff(&swaps_.emplace_back());
    std::swap(normal[0], normal[swaps_[k]]);
    diagonal_[k] = -std::copysign(normal.norm(), normal[0]);
    normal[0] -= diagonal_[k];
    normal.normalize();
    spend(3 * normal.size() * (A_.cols() - k));
    for (Index j = k + 1; j < A_.cols(); ++j) {
      std::swap(A_(k, j), A_(k + swaps_[k], j));
      reflect(k, A_.col(j).data());
      const double* rest = A_.col(j).data() + k + 1;
      rests[j] = inner_product(rest, rest, normal.size() - 1);
    }
  }
  pivots_.resize(k);
}

void PivotedQr::reflect(Index k, double* v) const {
  const auto normal = A_.col(k).tail(A_.rows() - k);
  const double along = inner_product(normal.data(), v + k, normal.size());
  add_product(-2, columns_of(normal), &along, v + k);
}

void PivotedQr::times(Vector& v) const {
  spend(2 * rank() * v.size());
  for (Index k = rank() - 1; k >= 0; --k) {
    reflect(k, v.data());
    std::swap(v[k], v[k + swaps_[k]]);
  }
}

void PivotedQr::transposed_times(Vector& v) const {
  spend(2 * rank() * v.size());
  for (Index k = 0; k < rank(); ++k) {
    std::swap(v[k], v[k + swaps_[k]]);
    reflect(k, v.data());
  }
}

Vector PivotedQr::solve(Vector b) const {
  transposed_times(b);
  Vector x = Vector::Zero(A_.cols());
  for (Index k = rank() - 1; k >= 0; --k) {
    const double part = b[k] / diagonal_[k];
    b.head(k) -= part * A_.col(k).head(k);
    x[pivots_[k]] = part / lengths_[pivots_[k]];
  }
  return x;
}

void PivotedQr::solve_transposed(const Vector& b, Vector& y) const {
  y.setZero(A_.rows());
  for (Index k = 0; k < rank(); ++k)
    y[k] = (b[pivots_[k]] / lengths_[pivots_[k]] - A_.col(k).head(k).dot(y.head(k))) / diagonal_[k];
  times(y);
}

}  // namespace ravine::detail
