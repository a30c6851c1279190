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

#include <ravine/solvers/cuts/least_distance.hpp>
#include <ravine/solvers/support/numbers.hpp>

namespace ravine::detail {
namespace {

/// What is left of a sum is taken for rounding below this share of its terms. Updates add to the error of a
/// fresh factorisation, which is 1 or 2 in these units.
constexpr double cancelled = 8 * machine_eps;

}  // namespace

bool LeastDistance::solve(const Columns& A, const Vector& b) {
  norms_.resize(A.cols());
  for (Index j = 0; j < A.cols(); ++j)
    norms_[j] = std::sqrt(inner_product(A.col(j).data(), A.col(j).data(), A.rows()));
  weights_.setZero(A.cols());
  if (std::exchange(stale_, false)) rebuild(A);
  warm_start(b);
  // Each entry lengthens z, so only rounding can cycle. Even from a cold start, few columns enter twice.
  for (Index entries = 0; entries < 5 * A.cols();) {
    // A pass over all columns costs more than an entry, so those that it finds violated are dealt with first.
    std::vector<Index> candidates = inactive(b);
    Index column = most_violated(A, b, candidates);
    if (column < 0) break;
    for (; column >= 0; column = most_violated(A, b, candidates), ++entries) {
      if (!enter(A, b, column)) return false;
    }
    z_ = factors_.combine(factors_.solve_transposed(b(active_)));  // sheds the errors of its updates
  }
  return true;
}

void LeastDistance::rebuild(const Columns& A) {
  factors_.clear();
  for (const Index column : std::exchange(active_, {})) {
    const Factors::Split parts = factors_.split(A.col(column));
    if (!(parts.length > cancelled * norms_[column]) || factors_.full()) continue;
    factors_.append(parts);
    active_.push_back(column);
  }
}

// The shortest vector that meets the active columns exactly is QR⁻ᵀb.
void LeastDistance::warm_start(const Vector& b) {
  for (;;) {
    const Vector y = factors_.solve_transposed(b(active_)), wanted = -factors_.solve(y);
    Index worst = 0;
    if (size() == 0 || wanted.cwiseProduct(norms_(active_)).minCoeff(&worst) >= 0) {
      weights_(active_) = wanted;
      z_ = factors_.combine(y);
      return;
    }
    drop(worst);
  }
}

std::vector<Index> LeastDistance::inactive(const Vector& b) const {
  Vector limits = b;
  limits(active_).setConstant(infinity);
  std::vector<Index> columns;
  columns.reserve(b.size());
  for (Index j = 0; j < b.size(); ++j) {
    if (limits[j] < infinity) columns.push_back(j);
  }
  return columns;
}

Index LeastDistance::most_violated(const Columns& A, const Vector& b, std::vector<Index>& list) {
  work_ += static_cast<double>(A.rows() * std::ssize(list));
  const double length = z_.norm();
  Index column = -1;
  double deepest = 0;
  for (Index& j : list) {
    const double excess = inner_product(A.col(j).data(), z_.data(), A.rows()) - b[j];
    if (!(excess > cancelled * norms_[j] * length)) {
      j = -1;
    } else if (excess > deepest * norms_[j]) {
      deepest = excess / norms_[j];
      column = j;
    }
  }
  std::erase_if(list, [&](Index j) { return j < 0 || j == column; });
  return column;
}

bool LeastDistance::enter(const Columns& A, const Vector& b, Index column) {
  for (Factors::Split parts = factors_.split(A.col(column));;) {
    const Vector shares = factors_.solve(parts.inside);  // of the active columns in the new one
    double noise = norms_[column];
    for (Index i = 0; i < size(); ++i) noise += std::abs(shares[i]) * norms_[active_[i]];
    noise *= cancelled;
    const bool independent = parts.length > noise && !factors_.full();
    double step =
        independent ? std::max(0.0, A.col(column).dot(z_) - b[column]) / square(parts.length) : infinity;
    Index leaving = -1;
    for (Index i = 0; i < size(); ++i) {
      if (weights_[active_[i]] >= step * shares[i]) continue;
      if (!(shares[i] * norms_[active_[i]] > (independent ? 0 : noise))) continue;
      step = weights_[active_[i]] / shares[i];
      leaving = i;
    }
    if (!independent && leaving < 0) {
      weights_(active_) = (-shares).cwiseMax(0);
      weights_[column] = 1;
      return false;
    }
    for (Index i = 0; i < size(); ++i)
      weights_[active_[i]] = std::max(weights_[active_[i]] - step * shares[i], 0.0);
    weights_[column] += step;
    if (independent) z_ -= step * parts.outside;
    if (leaving < 0) {
      factors_.append(parts);
      active_.push_back(column);
      return true;
    }
    weights_[active_[leaving]] = 0;
    drop(leaving, &parts);
  }
}

void LeastDistance::drop(Index position, Factors::Split* entering) {
  active_.erase(active_.begin() + position);
  if (!stale_) factors_.remove(position, entering);
}

void LeastDistance::forget(Index column) {
  if (const auto found = std::ranges::find(active_, column); found != active_.end())
    drop(found - active_.begin());
}

void LeastDistance::dilate(const Vector& xi, double beta) {
  if (!stale_) factors_.dilate(xi, beta, cancelled);
}

}  // namespace ravine::detail
