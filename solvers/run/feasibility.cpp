#include <algorithm>

#include <ravine/solvers/run/feasibility.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {

Feasibility::Feasibility(const Task& task, const Variables* variables) : task_(task), variables_(variables) {
  if (task.rows.size() > 0)
    violation_gradient_.setZero(variables != nullptr ? variables->size() : task.problem.n());
}

void Feasibility::evaluate(const Vector& asked, const Vector& x) {
  task_.rows.evaluate(asked, x, sides_);
  find_violation();
}

// Outside the bounds, only a bound gives a cut that passes through the point that was asked for.
void Feasibility::find_violation() {
  Index chosen = -1;
  violation_ = 0;
  for (Index j = 0; j < task_.rows.size(); ++j) {
    const double c = sides_.c[j];
    if (c <= 0 || !must_meet(j)) continue;
    const bool bound = task_.rows[j].form == Side::Form::bound;
    const bool had_bound = chosen >= 0 && task_.rows[chosen].form == Side::Form::bound;
    // A constraint that is NaN counts as violated, but one that gives a usable cut is preferred.
    const bool better = std::isnan(violation_) ? c > 0 : c > violation_ && !first_violation_;
    if (chosen >= 0 && !(bound != had_bound ? bound : better)) continue;
    chosen = j;
    violation_ = c;
  }
  if (chosen < 0) return;
  sides_.scratch.setZero(task_.problem.n());
  task_.rows.add_gradient(chosen, sides_, 1, sides_.scratch);
  variables_ != nullptr ? variables_->pull_back(sides_.scratch, violation_gradient_)
                        : void(violation_gradient_ = sides_.scratch);
}

bool Feasibility::judge(double f, const Vector& x, const Vector& g, double eps, bool any_feasible) {
  const Rows& rows = task_.rows;
  // At f's own slope, a violation of this depth buys a hundredth of eps.
  const double distance = std::fmin(eps / 100 / g.blueNorm(), infinity);
  Index worst = unusable_ = -1;
  double miss = largest_ = 0;
  for (Index j = 0; j < rows.size(); ++j) {
    const bool holds = rows.holds(j, sides_, x, task_.settled[j] ? infinity : distance);
    if (!holds || rows[j].form != Side::Form::bound) largest_ = std::max(largest_, sides_.c[j]);
    if (holds) continue;
    const double norm = rows.norm(j, sides_), depth = sides_.c[j] / norm;
    if (!std::isfinite(sides_.c[j] + norm)) unusable_ = j;
    if (worst < 0 || depth > miss) worst = j;
    miss = std::isnan(depth) ? infinity : std::max(miss, depth);
  }
  feasible_ = worst < 0;
  const bool nearest = !feasible_ && !any_feasible && miss <= nearest_miss_;
  if (nearest) {
    nearest_miss_ = miss;
    most_broken_ = worst;
  }
  if (finite(f, g)) return nearest;
  blamed_ = unusable_;
  // 0·log 0 and its like have a limit at the bound. This is near enough to give it, and to keep the
  // equalities.
  const bool on_bound = rows.lower().size() > 0 &&
                        (x.array() == rows.lower().array() || x.array() == rows.upper().array()).any();
  if (on_bound) inset = row_tolerance / 64;
  return nearest;
}

std::string Feasibility::blame(Status status, bool any_feasible) const {
  if (status == Status::not_finite && blamed_ >= 0)
    return concat("; what is not finite is ", task_.rows.name(blamed_));
  if (any_feasible || most_broken_ < 0 || status == Status::not_finite) return "";
  return concat("; the point nearest to feasible breaks ", task_.rows.name(most_broken_));
}

}  // namespace ravine::detail
