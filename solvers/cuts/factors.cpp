// The updates are those of Daniel, Gragg, Kaufman and Stewart (1976).
#include <algorithm>
#include <cassert>
#include <cmath>

#include <ravine/solvers/cuts/factors.hpp>
#include <ravine/solvers/support/meter.hpp>

namespace ravine::detail {

void Factors::reserve(Index count) {
  const Index room = std::min(count, rows_) + 1;  // `dilate` borrows one more
  if (room <= Q_.cols()) return;
  spend(rows_ * size_);
  Q_.conservativeResize(Eigen::NoChange, room);
  L_.conservativeResize(room, room);
  inside_.conservativeResize(room);
}

// Gram and Schmidt's projection, made twice, leaves a rest that is orthogonal to rounding. Once is enough if
// the rest is most of the vector.
double Factors::split(const Given& a) {
  spend(6 * rows_ * size_);  // with the solves that follow
  inside_.head(size_).setZero();
  outside_ = a;
  project_out(basis(), outside_.data(), inside_.data());
  if (!(outside_.squaredNorm() > inside().squaredNorm()))
    project_out(basis(), outside_.data(), inside_.data());
  return outside_.norm();
}

void Factors::combine(const double* y, Vector& sum) const {
  sum.setZero(rows_);
  add_product(1, basis(), y, sum.data());
}

void Factors::append() {
  if (size_ + 2 > Q_.cols()) reserve(2 * size_ + 4);
  L_.row(size_).head(size_) = inside();
  L_(size_, size_) = outside_.norm();
  Q_.col(size_).head(rows_) = outside_ / L_(size_, size_);
  assert(!((Q_.col(size_).head(rows_).transpose() * Q_.topLeftCorner(rows_, size_)).norm() > 1e-7));
  ++size_;
}

// Without the column, R has one entry below its diagonal in each later row.
void Factors::remove(Index position) {
  spend(6 * rows_ * (size_ - position));
  --size_;
  for (Index i = 0; i <= size_; ++i) {
    double* row = L_.col(i).data();
    const Index first = std::max(position, i - 1);
    std::copy(row + first + 1, row + size_ + 1, row + first);
  }
  for (Index i = position; i < size_; ++i) rotate(i, L_(i, i), L_(i, i + 1));
  outside_ += inside_[size_] * Q_.col(size_).head(rows_);
}

// With ξ = Qp, after a new column of Q has taken the rest of it, A ← Q(R + (β − 1)ppᵀR). Rotations turn p
// into a multiple of the first unit vector, so that only the first row of R changes, and then make R
// triangular again.
void Factors::dilate(const Given& xi, double beta, double noise) {
  const Index k = size_;
  if (k == 0) return;
  spend(12 * rows_ * k);
  Vector& p = inside_;
  p[k] = split(xi);
  const Index rows = p[k] > noise && !full() ? k + 1 : k;
  if (rows > k) Q_.col(k).head(rows_) = outside_ / p[k];
  for (Index i = rows - 2; i >= 0; --i) {
    L_(i, i + 1) = 0;
    rotate(i, p[i], p[i + 1]);
  }
  L_.col(0).head(k) *= 1 + (beta - 1) * p[0] * p[0];
  for (Index i = 0; i + 1 < rows; ++i) rotate(i, L_(i, i), L_(i, i + 1));
}

void Factors::rotate(Index i, double a, double b) {
  if (b == 0) return;
  // The slower hypot is needed only where the squares leave the range of a double.
  const double squares = a * a + b * b;
  const double length = squares > 1e-290 && squares < 1e290 ? std::sqrt(squares) : std::hypot(a, b);
  const double c = a / length, s = b / length;
  rotate_pair(c, s, &inside_[i], &inside_[i + 1], 1);
  rotate_pair(c, s, &L_(i, i), &L_(i, i + 1), size_ - i);
  rotate_pair(c, s, &Q_(0, i), &Q_(0, i + 1), rows_);
}

}  // namespace ravine::detail
