// With uᵢ = Bᵀgᵢ, d = Bz, and eᵢ the slack of cut i at the centre, the level step for a fall of v is the
// shortest z with uᵢᵀz ≤ eᵢ − v. The proximal step minimises r + ‖z‖²/2t subject to uᵢᵀz − eᵢ ≤ r. It becomes
// a least-distance problem too:
//
//     minimise ‖z‖² + w²  subject to  uᵢᵀz − s·w ≤ eᵢ − M.
//
// Its solution is the proximal step for t′ = Σλᵢ, with the fall v = M − s²t′. So M = s²t + v gives t′ = t,
// and a guess at v is enough while s²t is well above v. The cuts of the rows join both problems as uⱼᵀz ≤ eⱼ.
#include <algorithm>

#include <ravine/solvers/bundle/model.hpp>

namespace ravine::detail {

Model::Model(const Task& task, double negligible) : cuts(task), task_(task), negligible_(negligible) {}

void Model::move_centre(const Sample& centre) {
  // γ = 1/2t for the first t, so a cut is doubted by as much as a step of that length is charged.
  if (!centre_.finite) locality_ = centre.g.blueNorm() / std::max(1.0, centre.x.blueNorm()) / 2;
  centre_ = centre;
  offset_ = centre.x;
  if (!centre.feasible) task_.variables.repair(offset_);
  offset_ -= centre.x;
  cuts.remove_if([](const CutStore::Cut& cut) { return cut.life == Life::centre; });
  cuts.for_each([&](CutStore::Cut& cut) { place(cut); });
}

void Model::place(CutStore::Cut& cut) {
  if (cut.side != Plane::of_f) {
    cut.slack = -cut.at(centre_.x) - cut.g.dot(offset_);
    return;
  }
  const double error = centre_.f - cut.at(centre_.x);
  // Without convexity, a cut above f is as far from the truth as one that far below, and a far one may be
  // near f by chance.
  const double doubt = cut.life == Life::lasting ? locality_ * (cut.x - centre_.x).squaredNorm() : 0;
  cut.slack = (bent_ ? std::max(std::abs(error), doubt) : std::max(error, 0.0)) + cut.rounding();
}

void Model::add(Plane plane, Life life) {
  if (plane.side == Plane::of_f ? !bent_ : task_.rows.convex()) compare(plane);
  CutStore::Cut& cut = cuts.add(std::move(plane));
  cut.life = life;
  place(cut);
}

void Model::add_merit_cut(const Plane& plane, double penalty) {
  CutStore::Cut& cut = cuts.add(plane);
  cut.life = Life::centre;
  cut.slack = std::abs(centre_.f + penalty - cut.at(centre_.x)) - penalty + cut.rounding();
}

void Model::compare(const Plane& fresh) {
  const auto lies_above = [&](const Plane& plane, const Plane& other) {
    const double excess = plane.at(other.x) - other.value;
    if (!(excess > 0)) return false;
    const double rounding = plane.rounding() + other.rounding() + rounding_error(0, other.x, plane.g);
    const double unit =
        plane.side == Plane::of_f ? negligible_ : row_tolerance * (plane.g.lpNorm<1>() + other.g.lpNorm<1>());
    return excess > hidden_roundings * rounding + unit;
  };
  cuts.for_each([&](const CutStore::Cut& held) {
    if (held.side != fresh.side || held.life == Life::centre) return;
    if (lies_above(held, fresh)) contradiction_ = {held, fresh};
    if (lies_above(fresh, held)) contradiction_ = {fresh, held};
  });
  if (!contradiction_ || contradiction_->first.side != Plane::of_f || task_.problem.convex) return;
  contradiction_.reset();
  bent_ = true;
  cuts.for_each([&](CutStore::Cut& cut) {
    if (cut.life != Life::centre) place(cut);
  });
}

void Model::add_broken_rows(const Sample& sample) {
  const Rows& rows = task_.rows;
  if (!rows.convex() || !rows.has(Side::Form::nonlinear)) return;
  std::vector<bool> linear(rows.size());
  for (Index j = 0; j < rows.size(); ++j) linear[j] = rows[j].form != Side::Form::nonlinear;
  for (const Index j : task_.broken_after(sample.sides, Vector::Zero(sample.x.size()), linear))
    add(plane_of(rows, j, sample.sides, sample.x));
}

void Model::forget_f() {
  cuts.remove_if([](const Plane& cut) { return cut.side == Plane::of_f; });
  add({Plane::of_f, centre_.x, centre_.g, centre_.f}, Life::local);
}

// A row's linearisation at the centre enters the store only when a step breaks it.
std::optional<Vector> Model::solve(bool lifted, double depth, double share) {
  const Rows& rows = task_.rows;
  const double inset = inside_ ? 16 * row_tolerance * std::max(1.0, centre_.x.norm()) : 0;
  const auto limit = [&](const CutStore::Cut& cut) {
    if (cut.side == Plane::of_f) return depth > -infinity ? cut.slack - depth : infinity;
    if (centre_.feasible) return std::max(cut.slack, 0.0) - (rows[cut.side].equality ? 0 : inset * cut.scale);
    // Rows that meet in a corner can miss each other by rounding.
    return (cut.slack < 0 ? share : 1) * cut.slack + 2 * rounding_error(0, centre_.x, cut.g);
  };
  std::vector<bool> linearised(rows.size());
  cuts.for_each([&](const Plane& cut) {
    if (cut.side != Plane::of_f && (rows[cut.side].form != Side::Form::nonlinear || cut.x == centre_.x))
      linearised[cut.side] = true;
  });
  for (;;) {
    const std::optional<Vector> solution = cuts.solve(lifted, limit);
    if (!solution) return std::nullopt;
    Vector z = cuts.times(solution->head(task_.variables.size()));
    const std::vector<Index> broken =
        task_.broken_after(centre_.sides, offset_ + task_.variables.move(z), linearised);
    if (broken.empty()) return z;
    for (const Index j : broken) {
      const bool lasting = rows.convex() || rows[j].form != Side::Form::nonlinear;
      add(plane_of(rows, j, centre_.sides, centre_.x), lasting ? Life::lasting : Life::centre);
      linearised[j] = true;
    }
  }
}

double Model::weight_of_f() const {
  double sum = 0;
  for (const Term& term : cuts.terms()) sum += term.plane->side == Plane::of_f ? term.weight : 0;
  return sum;
}

std::optional<Move> Model::proximal(double t, double share, double least) {
  // s²t is set to 100·v, and stays until it is too near v for a guess to do, or so far above that v loses
  // four digits. Each round gains a factor of 100 or more, so these cover any change of v.
  constexpr int most_rounds = 30;
  for (int round = 1;; ++round) {
    const double size = std::max(std::abs(last_fall_), least);
    if (const double height = cuts.lift() * t * cuts.lift(); !(height > 3 * size && height < 1e4 * size))
      cuts.set_lift(std::sqrt(100 * size) / std::sqrt(t));
    const double height = cuts.lift() * t * cuts.lift(), M = height + last_fall_;
    std::optional<Vector> z = solve(true, M, share);
    if (!z) return std::nullopt;
    const double ratio = weight_of_f() / t;
    last_fall_ = M - height * ratio;
    const bool accurate = height < 1e4 * std::max(std::abs(last_fall_), least);
    if ((accurate && std::abs(ratio - 1) < 0.1) || round == most_rounds)
      return describe(std::move(*z), last_fall_, share);
  }
}

std::optional<Move> Model::level(double fall, double share) {
  std::optional<Vector> z = solve(false, fall, share);
  if (!z) return std::nullopt;
  return describe(std::move(*z), fall, share);
}

Move Model::describe(Vector z, double fall, double share) const {
  Move move{std::move(z),
            fall,
            weight_of_f(),
            share,
            Vector::Zero(centre_.x.size()),
            Vector::Zero(task_.rows.size())};
  if (move.t == 0) return move;
  for (const auto& [plane, weight] : cuts.terms()) {
    const double part = weight / move.t;
    add_product(1, columns_of(plane->g), &part, move.aggregate.data());
    if (plane->side != Plane::of_f) move.multipliers[plane->side] += part;
  }
  return move;
}

std::vector<Index> Model::seen_once() {
  std::vector<Index> sides;
  for (const Term& term : cuts.terms()) {
    const Plane& plane = *term.plane;
    bool once = plane.side == Plane::of_f || task_.rows[plane.side].form == Side::Form::nonlinear;
    cuts.for_each([&](const Plane& cut) { once = once && (cut.side != plane.side || cut.x == plane.x); });
    if (once) sides.push_back(plane.side);
  }
  return sides;
}

bool Model::cancels(double share) const {
  double terms = 0;
  Vector sum = Vector::Zero(centre_.x.size()), h;
  for (const auto& [plane, weight] : cuts.terms()) {
    sum += weight * plane->g;
    terms += weight * plane->g.blueNorm();
  }
  task_.variables.pull_back(sum, h);
  return h.blueNorm() <= share * terms;
}

double Model::fall_along(const Vector& d) {
  // A step through an ill-conditioned B keeps about half its digits.
  const double blur = 1e-8 * d.norm() + row_tolerance * std::max(1.0, (centre_.x + d).norm());
  const Vector from_offset = d - offset_;
  double fall = infinity;
  cuts.for_each([&](const CutStore::Cut& cut) {
    if (cut.side == Plane::of_f) {
      fall = std::min(fall, cut.slack - inner_product(cut.g.data(), d.data(), d.size()));
    } else if (inner_product(cut.g.data(), from_offset.data(), d.size()) >
               std::max(cut.slack, 0.0) + cut.scale * blur) {
      fall = -infinity;
    }
  });
  return fall;
}

}  // namespace ravine::detail
