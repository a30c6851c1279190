// The updates are those of Daniel, Gragg, Kaufman and Stewart (1976).
#include <algorithm>
#include <cmath>

#include <ravine/solvers/cuts/factors.hpp>
#include <ravine/solvers/support/meter.hpp>

namespace ravine::detail {

// Gram and Schmidt's projection, made twice, leaves a rest that is orthogonal to rounding. Once is enough if
// the rest is most of the vector.
Factors::Split Factors::split(const Eigen::Ref<const Vector>& a) {
  Split parts{Vector::Zero(size_), a};
  project_out(basis(), parts.outside.data(), parts.inside.data());
  if (!(parts.outside.squaredNorm() > parts.inside.squaredNorm()))
    project_out(basis(), parts.outside.data(), parts.inside.data());
  parts.length = parts.outside.norm();
  spend(6 * rows_ * size_);
  work_ += 6 * static_cast<double>(rows_ * size_);  // with the solves that follow
  return parts;
}

Vector Factors::combine(const Vector& y) const {
  Vector sum = Vector::Zero(rows_);
  add_product(1, basis(), y.data(), sum.data());
  return sum;
}

Vector Factors::solve(Vector v) const {
  solve_lower_transposed(triangle(), v.data());
  return v;
}

Vector Factors::solve_transposed(Vector v) const {
  solve_lower(triangle(), v.data());
  return v;
}

void Factors::append(const Split& column) {
  const Index k = size_++;
  if (k + 2 > Q_.cols()) {  // `dilate` borrows one more
    const Index room = std::min(2 * k + 4, rows_ + 1);
    Q_.conservativeResize(Eigen::NoChange, room);
    L_.conservativeResize(room, room);
  }
  Q_.col(k).head(rows_) = column.outside / column.length;
  L_.row(k).head(k) = column.inside;
  L_(k, k) = column.length;
}

// Without the column, R has one entry below its diagonal in each later row.
void Factors::remove(Index position, Split* other) {
  --size_;
  for (Index i = 0; i <= size_; ++i) {
    double* row = L_.col(i).data();
    const Index first = std::max(position, i - 1);
    std::copy(row + first + 1, row + size_ + 1, row + first);
  }
  for (Index i = position; i < size_; ++i)
    rotate(i, L_(i, i), L_(i, i + 1), other != nullptr ? &other->inside : nullptr);
  if (other == nullptr) return;
  other->outside += other->inside[size_] * Q_.col(size_).head(rows_);
  other->inside.conservativeResize(size_);
  other->length = other->outside.norm();
}

// With ξ = Qp, after a new column of Q has taken the rest of it, A ← Q(R + (β − 1)ppᵀR). Rotations turn p
// into a multiple of the first unit vector, so that only the first row of R changes, and then make R
// triangular again.
void Factors::dilate(const Vector& xi, double beta, double noise) {
  const Index k = size_;
  if (k == 0) return;
  auto [p, outside, length] = split(xi);
  const Index rows = length > noise && !full() ? k + 1 : k;
  if (rows > k) {
    Q_.col(k).head(rows_) = outside / length;
    p.conservativeResize(rows);
    p[k] = length;
  }
  for (Index i = rows - 2; i >= 0; --i) {
    L_(i, i + 1) = 0;
    rotate(i, p[i], p[i + 1], &p);
  }
  L_.col(0).head(k) *= 1 + (beta - 1) * p[0] * p[0];
  for (Index i = 0; i + 1 < rows; ++i) rotate(i, L_(i, i), L_(i, i + 1), nullptr);
}

void Factors::rotate(Index i, double a, double b, Vector* with) {
  if (b == 0) return;
  // The slower hypot is needed only where the squares leave the range of a double.
  const double squares = a * a + b * b;
  const double length = squares > 1e-290 && squares < 1e290 ? std::sqrt(squares) : std::hypot(a, b);
  const double c = a / length, s = b / length;
  if (with != nullptr) {
    const double upper = (*with)[i], lower = (*with)[i + 1];
    (*with)[i] = c * upper + s * lower;
    (*with)[i + 1] = c * lower - s * upper;
  }
  rotate_pair(c, s, &L_(i, i), &L_(i, i + 1), size_ - i);
  rotate_pair(c, s, &Q_(0, i), &Q_(0, i + 1), rows_);
  work_ += 6 * static_cast<double>(rows_);
}

}  // namespace ravine::detail
