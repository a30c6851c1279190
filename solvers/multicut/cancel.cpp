// A proof needs ĝ = 0 to rounding. This is Newton's step of the master problem for t = ∞: the change of the
// weights that cancels ĝ with the least Σ Δw²·s/w, so that the cuts with no slack take most of it. It is
// repeated on the exact residual, and a weight that it takes to 0 stays there.
#include <ravine/solvers/multicut/master.hpp>
#include <ravine/solvers/support/accurate_sum.hpp>

namespace ravine::detail {

double Master::normalise(Vector& w, Vector& slope, Vector& scales) const {
  for (const MasterRows::Block& block : planes.blocks) {
    if (block.kind != Kind::term) continue;
    auto own = w.segment(block.row, block.rows);
    Index heaviest = 0;
    own.maxCoeff(&heaviest);
    own /= own.sum();
    AccurateSum rest;
    rest.add(1, 1);
    for (Index j = 0; j < own.size(); ++j) rest.add(j == heaviest ? 0 : -1, own[j]);
    own[heaviest] = rest.value();
  }
  std::vector<AccurateSum> sums(planes.n);
  const auto add = [&](const Part& part, double weight) {
    part.slope.for_each([&](Index i, double a) { sums[i].add(weight, a); });
  };
  spend(10 * std::ssize(planes.entries));
  for (const Part* cut : planes.linear) add(*cut, 1);
  for (Index j = 0; j < w.size(); ++j) {
    if (w[j] != 0) add(*planes.parts[j], w[j]);
  }
  slope = Vector::NullaryExpr(planes.n, [&](Index i) { return sums[i].value(); });
  scales = Vector::NullaryExpr(planes.n,
                               [&](Index i) { return sums[i].size() > 1e-150 ? 1 / sums[i].size() : 1; });
  return slope.cwiseProduct(scales).norm();
}

void Master::correct(Vector w, Correction& best) {
  // A weight that falls to this share of itself is on its way to 0.
  constexpr double vanishing = 1e-6;
  // The residual need not fall in a step that drops cuts.
  constexpr int patience = 2;
  Vector slope, scales, change;
  double least = infinity;
  bool moved = true;
  for (int idle = 0; idle <= patience;) {
    const double left = normalise(w, slope, scales);
    idle = left < least / 2 ? 0 : idle + 1;
    least = std::min(least, left);
    if (left < best.left) best = {w, slope, left};
    if (!(left > rounding()) || planes.rows() == 0 || (idle > 0 && !moved)) return;
    if (moved) {
      W_ = (s_.array() > 0).select(w.cwiseQuotient(s_), W_);
      matrix_.factorise(Vector::Zero(planes.n), W_);
    }
    planes.times(matrix_.C(), matrix_.solve(-slope, scales, rounding()), change);
    change.array() *= W_.array();
    moved = (s_.array() > 0 && change.array().abs() > w.array() / 10).any();
    w = (s_.array() == 0 || (w + change).array() > vanishing * w.array()).select(w + change, 0);
  }
}

// Where f is polyhedral, the cuts with slack must get the weight 0, and theirs is too small for the normal
// matrix to steer. So they are dropped first. A smooth term may need them to close its model, and they get a
// second try.
double Master::cancel(Vector& slope) {
  // W goes as w², and the normal matrix keeps twelve digits.
  constexpr double least_steered = 1e-6;
  Vector usual = Vector::Ones(w_.size());
  usual.tail(large_.size()) = large_ / large_factor;
  Correction best{w_};
  correct((s_.array() == 0 || w_.array() > least_steered * usual.array()).select(w_, 0), best);
  if (best.left > 16 * rounding()) correct(w_, best);
  w_ = std::move(best.w);
  slope = std::move(best.slope);
  return best.left;
}

}  // namespace ravine::detail
