// What the bundle method does when its centre breaks the constraints and no ordinary step will mend that.
#include <algorithm>

#include <ravine/solvers/bundle/descent.hpp>
#include <ravine/solvers/cuts/projection.hpp>

namespace ravine::detail {

/// The rows' cuts contradict each other. For convex rows that is a proof; any others are asked for less.
BundleDescent::End BundleDescent::blocked_by_rows() {
  if (model_.centre().feasible) return mend();
  const auto trusted = [&](const Term& term) {
    const Index j = term.plane->side;
    return j == Plane::of_f || task_.rows.convex() || task_.rows[j].form != Side::Form::nonlinear;
  };
  if (best_.f == infinity && std::ranges::all_of(model_.cuts.terms(), trusted)) {
    if (probe()) return std::nullopt;
    if (auto certificate = prove_infeasible(task_, model_.cuts.terms(), model_.centre().x))
      return certified(std::move(*certificate), task_.problem);
  }
  share_ /= 2;
  return share_ > machine_eps ? std::nullopt : mend();
}

/// Moves the centre towards the constraints, whatever f does. The cuts of convex rows add up to a way in or
/// to a proof that there is none. For other rows there is only Newton's method.
BundleDescent::End BundleDescent::seek_feasible() {
  if (task_.rows.convex()) {
    const std::optional<Move> move = model_.level(-infinity, share_);
    if (!move) return blocked_by_rows();
    const Vector x = task_.moved(model_.centre().x, move->z);
    if (x == model_.centre().x || !x.allFinite()) return mend();
    run_.next_iteration();
    evaluate(x);
  } else {
    Point point = model_.centre();
    const double before = best_.f;
    run_.next_iteration();
    if (!restore(run_, point)) return mend();
    evaluate(point.x);
    if (End end = best_.f < before ? std::nullopt : mend()) return end;
  }
  const bool lost = !trial_.finite && model_.centre().finite;
  if (!lost) model_.move_centre(trial_);
  keep_cuts();
  share_ = lost ? share_ / 2 : 1;
  return std::nullopt;
}

}  // namespace ravine::detail
