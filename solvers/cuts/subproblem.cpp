// With uᵢ = Bᵀgᵢ, d = Bz, and eᵢ the slack of cut i at the centre, the level step for a fall of v is the
// shortest z with uᵢᵀz ≤ eᵢ − v. The proximal step minimises r + ‖z‖²/2t subject to uᵢᵀz − eᵢ ≤ r. It becomes
// a least-distance problem too:
//
//     minimise ‖z‖² + w²  subject to  uᵢᵀz − s·w ≤ eᵢ − M.
//
// Its solution is the proximal step for t′ = Σλᵢ, with the fall v = M − s²t′. So M = s²t + v gives t′ = t,
// and a guess at v is enough while s²t is well above v. s is the lift.
//
// The other limits join both problems as uⱼᵀz ≤ eⱼ. A bound or a row enters the index set only when a step
// breaks it, and leaves once it has long had no weight.
#include <cassert>

#include <ravine/solvers/cuts/subproblem.hpp>
#include <ravine/solvers/support/meter.hpp>

namespace ravine::detail {
namespace {

using Kind = Limit::Kind;

/// To keep a column through so many solutions costs about as much as to compute it again.
constexpr int longest_idle = 30;

}  // namespace

Subproblem::Subproblem(Bundle& cuts, Metric& B)
    : cuts_(cuts),
      task_(cuts.task()),
      B_(B),
      admitted_(task_.rows.size() + 2 * task_.problem.n()),
      columns_(B.size() + 1, 0),
      plain_(B.size()),
      lifted_(B.size() + 1),
      xi_(Vector::Zero(B.size() + 1)) {}

void Subproblem::reserve(Index count) {
  take_memory(48 * count * B_.size());  // with the cuts, the factors and the dilations
  columns_.conservativeResize(Eigen::NoChange, count);
  b_.resize(count);
  held_.reserve(count);
  weights_.reserve(count);
  plain_.reserve(count);
  lifted_.reserve(count);
}

bool Subproblem::proximal(double t, double least) {
  // s²t is set to 100·v, and stays until it is too near v for a guess to do, or so far above that v loses
  // four digits. Each round gains a factor of 100 or more, so these cover any change of v.
  constexpr int most_rounds = 30;
  for (int round = 1;; ++round) {
    const double size = std::max(std::abs(proximal_fall_), least);
    if (const double height = lift_ * t * lift_; !(height > 3 * size && height < 1e4 * size))
      set_lift(std::sqrt(100 * size) / std::sqrt(t));
    const double height = lift_ * t * lift_, M = height + proximal_fall_;
    if (!solve(true, M, 1)) return false;
    fall_ = proximal_fall_ = M - height * (t_ / t);
    const bool accurate = height < 1e4 * std::max(std::abs(fall_), least);
    if ((accurate && std::abs(t_ / t - 1) < 0.1) || round == most_rounds) return true;
  }
}

bool Subproblem::level(double fall) { return solve(false, fall_ = fall, 1); }
bool Subproblem::feasible(double share) { return solve(false, fall_ = -infinity, share); }

bool Subproblem::solve(bool lifted, double depth, double share) {
  const Sample& centre = cuts_.centre();
  depth_ = depth;
  share_ = share;
  offset_ = centre.x;
  if (!centre.feasible) task_.variables.repair(offset_);
  offset_ -= centre.x;
  LeastDistance& distance = lifted ? lifted_ : plain_;
  follow_cuts();
  // A nonlinear side counts as admitted while it has a cut at the centre.
  std::fill(admitted_.begin(), admitted_.end(), false);
  for (const Held& held : held_) {
    const bool counts = held.cut == nullptr || held.cut->evaluation == centre.evaluation;
    if (held.scale > 0 && (held.of_row() || held.is_bound()) && counts) admitted_[mark_of(held)] = true;
  }
  bool found = false;
  do {
    const Index count = std::ssize(held_);
    for (Index k = 0; k < count; ++k) b_[k] = held_[k].scale > 0 ? room(held_[k]) / held_[k].scale : infinity;
    found = distance.solve(columns_.topLeftCorner(B_.size() + (lifted ? 1 : 0), count), b_.head(count));
    if (!found) break;
    B_.times(distance.z().data(), h_);
    task_.variables.move(h_, d_);
  } while (admit_broken());

  weights_.clear();
  t_ = 0;
  aggregate_.setZero(centre.x.size());
  for (Index k = 0; k < std::ssize(held_); ++k) {
    Held& held = held_[k];
    if (held.scale == 0) continue;
    const double weight = distance.weights()[k] / held.scale;
    int& idle = held.cut != nullptr ? held.cut->idle : held.idle;
    idle = weight > 0 ? 0 : idle + 1;
    if (weight > 0) weights_.push_back({held, weight});
    if (weight > 0 && held.cut != nullptr)
      add_product(1, columns_of(held.cut->g), &weight, aggregate_.data());
    if (held.of_f()) t_ += weight;
  }
  aggregate_ /= t_;
  assert(found || !weights_.empty() || !b_.head(std::ssize(held_)).allFinite());
  return found;
}

double Subproblem::room(const Limit& limit) const {
  if (limit.of_f()) return limit.cut->slack - depth_;
  const Sample& centre = cuts_.centre();
  const Slope a = limit.slope(task_);
  double slack = limit.cut != nullptr ? limit.cut->slack
                 : limit.is_bound()   ? -limit.value(task_) - a.dot(centre.x)
                                      : -centre.c[limit.side];
  if (centre.feasible) {
    slack = std::max(slack, 0.0);
  } else {
    slack -= a.dot(offset_);
    // Limits that meet in a corner can miss each other by rounding.
    slack = (slack < 0 ? share_ : 1) * slack + 2 * machine_eps * a.size(centre.x);
  }
  const bool takes_margin =
      limit.is_bound() ? task_.variables.mixed() : !limit.of_row() || !task_.rows[limit.side].equality;
  return margin > 0 && takes_margin ? slack - margin * a.norm() : slack;
}

Index Subproblem::mark_of(const Limit& limit) const {
  if (!limit.is_bound()) return limit.side;
  return task_.rows.size() + 2 * limit.variable + (limit.kind == Kind::upper ? 1 : 0);
}

void Subproblem::follow_cuts() {
  for (Index k = 0; k < std::ssize(held_); ++k) {
    const Held& held = held_[k];
    const bool gone = held.cut != nullptr ? held.cut->serial != held.serial : held.idle > longest_idle;
    if (held.scale > 0 && gone) release(k);
  }
  const Count known = newest_;
  cuts_.for_each([&](Cut& cut) {
    if (cut.serial > known) admit({.side = cut.side, .cut = &cut});
    newest_ = std::max(newest_, cut.serial);
  });
}

// The deepest come first, and no more than can be active at once.
bool Subproblem::admit_broken() {
  const Sample& centre = cuts_.centre();
  broken_.clear();
  const auto test = [&](const Limit& limit, const Slope& a, double c) {
    if (admitted_[mark_of(limit)]) return;
    const double excess = c + a.dot(offset_) + a.dot(d_) + (margin > 0 ? margin * a.norm() : 0);
    if (excess > 0 && excess < infinity) broken_.emplace_back(-excess / a.norm(), limit);
  };
  for (Index j = 0; j < task_.rows.size(); ++j) {
    if (!task_.settled[j] && std::isfinite(centre.c[j]))
      test({Kind::row, j}, task_.rows.slope(j, centre), centre.c[j]);
  }
  for (Index i = 0; task_.box.any && i < d_.size(); ++i) {
    if (task_.pinned[i]) continue;
    test({.kind = Kind::lower, .variable = i}, Slope::axis(i, -1), task_.box.lower[i] - centre.x[i]);
    test({.kind = Kind::upper, .variable = i}, Slope::axis(i), centre.x[i] - task_.box.upper[i]);
  }
  spend(std::ssize(admitted_));
  std::ranges::sort(broken_, {}, [](const auto& pair) { return pair.first; });
  broken_.resize(std::min(std::ssize(broken_), B_.size() + 1));
  for (const auto& [depth, limit] : broken_) {
    admitted_[mark_of(limit)] = true;
    limit.is_bound() || task_.rows[limit.side].linear ? admit(limit) : cuts_.add(limit.side, centre);
  }
  follow_cuts();
  return !broken_.empty();
}

void Subproblem::admit(const Limit& limit) {
  const Index k = std::ranges::find(held_, 0.0, &Held::scale) - held_.begin();
  if (k == columns_.cols()) reserve(2 * k + 4);
  if (k == std::ssize(held_)) held_.emplace_back();
  held_[k] = {limit, 0, limit.cut != nullptr ? limit.cut->serial : 0};
  fill(k);
}

// With every column divided by its own length, all is in the units of x, and no scale of f or of a row can
// overflow.
void Subproblem::fill(Index column) {
  Held& held = held_[column];
  const double lift = held.of_f() ? lift_ : 0;
  g_.setZero(task_.problem.n());
  held.slope(task_).add_to(g_);
  task_.variables.pull_back(g_, h_, !held.of_f());
  spend(4 * g_.size());
  B_.transposed_times(h_, &columns_(0, column));
  held.scale = std::max(g_.blueNorm(), 1e-100 * lift);  // keeps the square of the lifted entry finite
  if (held.scale == 0) held.scale = 1;
  columns_(B_.size(), column) = -lift;
  columns_.col(column) /= held.scale;
}

void Subproblem::release(Index column) {
  plain_.forget(column);
  lifted_.forget(column);
  held_[column].scale = 0;
}

void Subproblem::refresh() {
  follow_cuts();
  for (Index k = 0; k < std::ssize(held_); ++k) {
    if (held_[k].scale > 0) fill(k);
  }
  plain_.refactor();
  lifted_.refactor();
  dilations_ = 0;
}

// A new lift is a dilation along the last axis. The factors follow it, unless that would cost three digits.
void Subproblem::set_lift(double lift) {
  const double beta = lift / std::exchange(lift_, lift);
  for (Index k = 0; k < std::ssize(held_); ++k) {
    if (held_[k].scale > 0 && held_[k].of_f()) columns_(B_.size(), k) = -lift / held_[k].scale;
  }
  xi_ = Vector::Unit(xi_.size(), B_.size());
  beta > 1e-3 && beta < 1e3 ? lifted_.dilate(xi_, beta) : lifted_.refactor();
}

bool Subproblem::dilate(const Vector& y, double alpha) {
  const Index size = B_.size(), count = std::ssize(held_);
  task_.variables.pull_back(y, h_);
  if (!std::isnormal(B_.transform(h_))) return false;
  xi_ << B_.xi(), 0;
  B_.dilate(1 / alpha);
  // The updates' errors do not shrink with the columns. To renew them this often costs about as much as the
  // updates.
  if (++dilations_ > size + 10) {
    refresh();
    return true;
  }
  spend(2 * size * count);
  auto U = columns_.topLeftCorner(size, count);
  transposed_product(columns_of(U), xi_.data(), b_.data());
  b_.head(count) *= 1 / alpha - 1;
  add_outer_product(U.data(), size, count, U.outerStride(), xi_.data(), b_.data());
  plain_.dilate(xi_.head(size), 1 / alpha);
  lifted_.dilate(xi_, 1 / alpha);
  return true;
}

// A proof judges each variable by its own weighted slopes, and in these units the steps do too.
void Subproblem::equilibrate() {
  Vector sizes = Vector::Zero(B_.size());
  for (const Weighted& limit : weights_) {
    task_.variables.pull_back(limit.slope(task_).dense(task_.problem.n()), h_);
    sizes += limit.weight * h_.cwiseAbs();
  }
  const double largest = sizes.lpNorm<Eigen::Infinity>();
  reset((sizes.array() > 0).select(largest / sizes.array().max(machine_eps * largest), 1));
}

void Subproblem::reset(const Vector& units) {
  B_.reset(units);
  refresh();
}

bool Subproblem::cancels() {
  double lengths = 0;
  g_.setZero(task_.problem.n());
  for (const Weighted& limit : weights_) {
    limit.slope(task_).add_to(g_, limit.weight);
    lengths += limit.weight * limit.slope(task_).norm();
  }
  task_.variables.pull_back(g_, h_);
  return h_.blueNorm() <= 1e-9 * lengths;
}

double Subproblem::fall_at(const Vector& y) {
  g_ = y - cuts_.centre().x;
  // A step through an ill-conditioned B keeps about half its digits.
  const double blur = 1e-8 * g_.norm() + row_tolerance * std::max(1.0, y.norm()) + offset_.norm();
  double fall = infinity;
  for (const Held& held : held_) {
    if (held.scale == 0) continue;
    const double rise = held.slope(task_).dot(g_);
    if (held.of_f()) fall = std::min(fall, held.cut->slack - rise);
    if (!held.of_f() && rise > std::max(room(held), 0.0) + held.scale * blur) return -infinity;
  }
  spend(std::ssize(held_) * g_.size());
  return fall;
}

}  // namespace ravine::detail
