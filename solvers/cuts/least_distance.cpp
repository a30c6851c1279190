// The dual active-set method of Goldfarb and Idnani (1983), for the objective ½‖z‖².
//
// The active columns are independent, z is the shortest vector that meets them exactly, and their weights are
// not negative. The most violated column enters: its weight grows from 0 and z moves towards it, while each
// active column whose weight gets to 0 leaves. If it depends on the active columns and none can leave, there
// is no z.
//
// All sums go through Q and R. The normal equations would lose half the digits, and a certificate needs them
// all.
#include <algorithm>
#include <cmath>
#include <utility>

#include <Eigen/Jacobi>

#include <ravine/solvers/core/numbers.hpp>
#include <ravine/solvers/cuts/least_distance.hpp>

namespace ravine::detail {
namespace {

/// What is left of a sum is taken for rounding below this share of its terms. Updates add to the error of a
/// fresh factorisation, which is 1 or 2 in these units.
constexpr double cancelled = 8 * machine_eps;

}  // namespace

bool LeastDistance::solve(const Columns& A, const Vector& b) {
  norms_ = A.colwise().norm();
  weights_.setZero(A.cols());
  if (std::exchange(stale_, false)) rebuild(A);
  warm_start(b);
  // Each entry lengthens z, so only rounding can cycle. Even from a cold start, few columns enter twice.
  for (Index entries = 0; entries < 5 * A.cols(); ++entries) {
    work_ += static_cast<double>(A.size());
    const Index column = most_violated(A, b);
    if (column < 0) break;
    if (!enter(A, b, column)) return false;
  }
  return true;
}

void LeastDistance::rebuild(const Columns& A) {
  for (const Index column : std::exchange(active_, {})) {
    const double length = split(A.col(column));
    if (length > cancelled * norms_[column] && size() < z_.size()) append(column, length);
  }
}

void LeastDistance::warm_start(const Vector& b) {
  for (;;) {
    const Vector wanted = -solve_triangle(place(b));
    Index worst = 0;
    if (size() == 0 || wanted.cwiseProduct(norms_(active_)).minCoeff(&worst) >= 0) {
      weights_(active_) = wanted;
      return;
    }
    drop(worst);
  }
}

Vector LeastDistance::place(const Vector& b) {
  Vector y = b(active_);
  for (Index i = 0; i < size(); ++i) {
    const Index rest = size() - i - 1;
    y[i] /= R_(i, i);
    y.tail(rest) -= y[i] * R_.row(i).segment(i + 1, rest).transpose();
  }
  z_.noalias() = Q_.leftCols(size()) * y;
  return y;
}

Vector LeastDistance::solve_triangle(Vector v) const {
  for (Index i = size() - 1; i >= 0; --i) {
    const Index rest = size() - i - 1;
    v[i] = (v[i] - R_.row(i).segment(i + 1, rest).dot(v.tail(rest))) / R_(i, i);
  }
  return v;
}

Index LeastDistance::most_violated(const Columns& A, const Vector& b) const {
  Vector excess = A.transpose() * z_ - b;
  excess(active_).setZero();
  const double length = z_.norm();
  Index column = -1;
  double deepest = 0;
  for (Index j = 0; j < A.cols(); ++j) {
    if (!(excess[j] > cancelled * norms_[j] * length) || excess[j] <= deepest * norms_[j]) continue;
    deepest = excess[j] / norms_[j];
    column = j;
  }
  return column;
}

bool LeastDistance::enter(const Columns& A, const Vector& b, Index column) {
  for (;;) {
    const double length = split(A.col(column));
    const Vector shares = solve_triangle(inside_);  // of the active columns in the new one
    const double noise = cancelled * (norms_[column] + shares.cwiseAbs().dot(norms_(active_)));
    const bool independent = length > noise && size() < z_.size();
    double step = independent ? std::max(0.0, A.col(column).dot(z_) - b[column]) / square(length) : infinity;
    Index leaving = -1;
    for (Index i = 0; i < size(); ++i) {
      const bool falls = shares[i] * norms_[active_[i]] > (independent ? 0 : noise);
      if (!falls || weights_[active_[i]] >= step * shares[i]) continue;
      step = weights_[active_[i]] / shares[i];
      leaving = i;
    }
    if (!independent && leaving < 0) {
      weights_(active_) = (-shares).cwiseMax(0);
      weights_[column] = 1;
      return false;
    }
    weights_(active_) = (weights_(active_) - step * shares).cwiseMax(0).eval();
    weights_[column] += step;
    if (leaving < 0) {
      append(column, length);
      place(b);
      return true;
    }
    if (independent) z_ -= step * outside_;
    weights_[active_[leaving]] = 0;
    drop(leaving);
  }
}

// Gram and Schmidt's projection, made twice, leaves a rest that is orthogonal to rounding.
double LeastDistance::split(const Eigen::Ref<const Vector>& a) {
  const auto Q = Q_.leftCols(size());
  inside_.setZero(size());
  outside_ = a;
  for (int pass = 0; pass < 2; ++pass) {
    const Vector part = Q.transpose() * outside_;
    outside_.noalias() -= Q * part;
    inside_ += part;
  }
  work_ += 6 * static_cast<double>(Q.size());  // with the solves that follow
  return outside_.norm();
}

void LeastDistance::append(Index column, double length) {
  const Index k = size();
  if (k + 2 > Q_.cols()) {  // `dilate` borrows one more
    const Index room = std::min(2 * k + 4, z_.size() + 1);
    Q_.conservativeResize(Eigen::NoChange, room);
    R_.conservativeResize(room, room);
  }
  Q_.col(k) = outside_ / length;
  R_.col(k).head(k) = inside_;
  R_.row(k).head(k).setZero();
  R_(k, k) = length;
  active_.push_back(column);
}

void LeastDistance::drop(Index position) {
  active_.erase(active_.begin() + position);
  if (stale_) return;
  for (Index i = 0; i <= size(); ++i) {
    double* row = R_.row(i).data();
    std::copy(row + position + 1, row + size() + 1, row + position);
  }
  for (Index i = position; i < size(); ++i) rotate(i, i, R_(i, i), R_(i + 1, i));
}

void LeastDistance::forget(Index column) {
  if (const auto found = std::ranges::find(active_, column); found != active_.end())
    drop(found - active_.begin());
}

// With ξ = Qp, after a new column of Q has taken the rest of it, A ← Q(R + (β − 1)ppᵀR). Rotations turn p
// into a multiple of the first unit vector, so that only the first row of R changes, and then make R
// triangular again.
void LeastDistance::dilate(const Vector& xi, double beta) {
  const Index k = size();
  if (stale_ || k == 0) return;
  const double length = split(xi);
  const Index rows = length > cancelled && k < z_.size() ? k + 1 : k;
  Vector p = inside_;
  const Eigen::RowVectorXd change = (beta - 1) * p.transpose() * R_.topLeftCorner(k, k);
  if (rows > k) {
    Q_.col(k) = outside_ / length;
    R_.row(k).head(k).setZero();
    p.conservativeResize(rows);
    p[k] = length;
  }
  for (Index i = rows - 2; i >= 0; --i) p[i] = rotate(i, i, p[i], p[i + 1]);
  R_.row(0).head(k) += p[0] * change;
  for (Index i = 0; i + 1 < rows; ++i) rotate(i, i, R_(i, i), R_(i + 1, i));
}

double LeastDistance::rotate(Index i, Index column, double a, double b) {
  Eigen::JacobiRotation<double> rotation;
  double length = 0;
  rotation.makeGivens(a, b, &length);
  R_.middleCols(column, size() - column).applyOnTheLeft(i, i + 1, rotation.adjoint());
  Q_.applyOnTheRight(i, i + 1, rotation);
  work_ += 6 * static_cast<double>(z_.size());
  return length;
}

}  // namespace ravine::detail
