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
#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>

#include <ravine/solvers/cuts/least_distance.hpp>
#include <ravine/solvers/support/meter.hpp>
#include <ravine/solvers/support/numbers.hpp>

namespace ravine::detail {
namespace {

/// What is left of a sum is taken for rounding below this share of its terms. Updates add to the error of a
/// fresh factorisation, which is 1 or 2 in these units.
constexpr double cancelled = 8 * machine_eps;

/// The condition of optimality, and with z = 0 that of Farkas: z + Aw = 0 and w ≥ 0, to half the digits. A
/// column had the length 1 before the dilations, and keeps the errors of that size.
[[maybe_unused]] bool balances(const LeastDistance::Columns& A, const Vector& weights, const Vector& z) {
  const auto w = weights.head(A.cols());
  const double size = A.colwise().norm().cwiseMax(1).dot(w) + z.norm();
  return !(w.array() < 0).any() && !((z + A * w).norm() > 1e-7 * size);
}

}  // namespace

void LeastDistance::reserve(Index count) {
  if (count <= weights_.size()) return;
  for (Vector* v : {&weights_, &norms_, &shares_}) v->setZero(count);
  active_.reserve(count);
  candidates_.reserve(count);
  factors_.reserve(count);
}

bool LeastDistance::solve(const Columns& A, const Limits& b) {
  reserve(A.cols());
  for (Index j = 0; j < A.cols(); ++j) {
    norms_[j] = std::sqrt(inner_product(A.col(j).data(), A.col(j).data(), A.rows()));
  }
  for (Index i = size() - 1; i >= 0; --i) {
    if (b[active_[i]] == infinity) drop(i);
  }
  weights_.setZero();
  if (std::exchange(stale_, false)) rebuild(A);
  warm_start(b);
  // Each entry lengthens z, so only rounding can cycle. Even from a cold start, few columns enter twice.
  for (Index entries = 0; entries < 5 * A.cols();) {
    // A pass over all columns costs more than an entry, so those that it finds violated are dealt with first.
    candidates_.resize(A.cols());
    std::iota(candidates_.begin(), candidates_.end(), 0);
    for (const Index j : active_) candidates_[j] = -1;
    const Index before = entries;
    for (Index column = most_violated(A, b); column >= 0; column = most_violated(A, b)) {
      if (!enter(A, b, column)) {
        assert(balances(A, weights_, Vector::Zero(A.rows())));
        return false;
      }
      entries += weights_[column] > 0 ? 1 : 0;
    }
    if (entries == before) break;
    meet_active(b);  // sheds the errors of the updates
  }
  assert(balances(A, weights_, z_));
  return true;
}

void LeastDistance::rebuild(const Columns& A) {
  factors_.clear();
  std::erase_if(active_, [&](Index column) {
    if (factors_.full() || !(factors_.split(A.col(column)) > cancelled * norms_[column])) return true;
    factors_.append();
    return false;
  });
}

// The shortest vector that meets the active columns exactly is QR⁻ᵀb. This leaves R⁻ᵀb in the shares.
void LeastDistance::meet_active(const Limits& b) {
  for (Index i = 0; i < size(); ++i) shares_[i] = b[active_[i]];
  factors_.solve_transposed(shares_.data());
  factors_.combine(shares_.data(), z_);
}

void LeastDistance::warm_start(const Limits& b) {
  for (Index worst = -1; true; drop(std::exchange(worst, -1))) {
    meet_active(b);
    factors_.solve(shares_.data());
    double most = 0;
    for (Index i = 0; i < size(); ++i) {
      if (shares_[i] * norms_[active_[i]] <= most) continue;
      most = shares_[i] * norms_[active_[i]];
      worst = i;
    }
    if (worst < 0) break;
  }
  for (Index i = 0; i < size(); ++i) weights_[active_[i]] = -shares_[i];
}

Index LeastDistance::most_violated(const Columns& A, const Limits& b) {
  spend(A.rows() * std::ssize(candidates_));
  const double length = z_.norm();
  Index column = -1;
  double deepest = 0;
  for (Index& j : candidates_) {
    if (j < 0) continue;
    const double excess = inner_product(A.col(j).data(), z_.data(), A.rows()) - b[j];
    if (!(excess > cancelled * norms_[j] * length)) {
      j = -1;
    } else if (excess > deepest * norms_[j]) {
      deepest = excess / norms_[j];
      column = j;
    }
  }
  std::erase_if(candidates_, [&](Index j) { return j < 0 || j == column; });
  return column;
}

bool LeastDistance::enter(const Columns& A, const Limits& b, Index column) {
  for (factors_.split(A.col(column));;) {
    auto shares = shares_.head(size());  // of the active columns in the new one
    shares = factors_.inside();
    factors_.solve(shares.data());
    const double length = factors_.outside().norm();
    double noise = norms_[column], implied = 0;
    for (Index i = 0; i < size(); ++i) {
      noise += std::abs(shares[i]) * norms_[active_[i]];
      implied += shares[i] * b[active_[i]];
    }
    noise *= cancelled;
    const bool independent = length > noise && !factors_.full();
    const double excess = A.col(column).dot(z_) - b[column];
    // A column that follows from the active ones is met as well as they are. The limits tell whether it does,
    // since the error of z would let two equal columns displace each other for ever.
    if (!independent && weights_[column] == 0 && std::min(excess, implied - b[column]) <= noise * z_.norm())
      return true;
    double step = independent ? std::max(0.0, excess) / square(length) : infinity;
    Index leaving = -1;
    for (Index i = 0; i < size(); ++i) {
      if (weights_[active_[i]] >= step * shares[i]) continue;
      if (!(shares[i] * norms_[active_[i]] > (independent ? 0 : noise))) continue;
      step = weights_[active_[i]] / shares[i];
      leaving = i;
    }
    if (!independent && leaving < 0) {
      for (Index i = 0; i < size(); ++i) weights_[active_[i]] = std::max(-shares[i], 0.0);
      weights_[column] = 1;
      return false;
    }
    for (Index i = 0; i < size(); ++i)
      weights_[active_[i]] = std::max(weights_[active_[i]] - step * shares[i], 0.0);
    weights_[column] += step;
    if (independent) z_ -= step * factors_.outside();
    if (leaving < 0) {
      factors_.append();
      active_.push_back(column);
      return true;
    }
    weights_[active_[leaving]] = 0;
    drop(leaving);
  }
}

void LeastDistance::drop(Index position) {
  active_.erase(active_.begin() + position);
  if (!stale_) factors_.remove(position);
}

void LeastDistance::forget(Index column) {
  if (const auto found = std::ranges::find(active_, column); found != active_.end())
    drop(found - active_.begin());
}

void LeastDistance::dilate(const Factors::Given& xi, double beta) {
  if (!stale_) factors_.dilate(xi, beta, cancelled);
}

}  // namespace ravine::detail
