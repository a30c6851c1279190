// Newton's method on the rows, with the memory of a cutting-plane method. An iteration is:
//
//   1. Take the shortest step d that meets the bounds, the linear rows and the cuts of the other rows, with a
//      share σ of each violation removed. σ starts at 1.
//   2. If there is none and the cuts are known to be true, their weights prove that no point is feasible.
//      Other cuts are dropped, but for those at the centre. If there is still none, halve σ.
//   3. On smooth rows the steps shrink ever faster. Into a corner they would zigzag for ever, so a step that
//      is over a quarter of the last aims its own length inside, where there is room.
//   4. Evaluate at x + d, and move there. Once a row is bent, do so only if the violations have fallen.
//      Double σ if they have, and halve it if not.
#include <variant>

#include <ravine/solvers/cuts/feasible.hpp>
#include <ravine/solvers/cuts/nearby.hpp>
#include <ravine/solvers/cuts/proof.hpp>
#include <ravine/solvers/metric/product.hpp>

namespace ravine::detail {
namespace {

/// A step that removes less of the violation than this is at a local minimum of it.
constexpr double least_share = 1e-6;

/// The sum of the violations at a sample, as distances at the slopes of the centre or its own.
double miss(const Rows& rows, const Sample& at, const Sample& other) {
  double sum = 0;
  for (Index j = 0; j < rows.size(); ++j) {
    if (!(at.c[j] <= 0)) sum += at.c[j] / std::fmax(rows.slope(j, at).norm(), rows.slope(j, other).norm());
  }
  return sum;
}

/// Step 2. Returns a claim if there is a proof, and else whether the cuts have changed.
std::variant<Claim, bool> blocked(Runner& run, Bundle& cuts, const Subproblem& steps, bool& probed) {
  const Task& task = run.task();
  const auto is_true = [&](const Limit& limit) {
    return limit.cut == nullptr || !limit.of_row() || task.rows.convex();
  };
  if (std::isnan(run.result().f) && std::ranges::all_of(steps.weights(), is_true)) {
    if (!probed && (probed = probe(run, cuts, steps.weights()))) return true;
    std::vector<Weighted> weights = steps.weights();
    auto certificate = prove(task, weights, {.claim = Certificate::Claim::infeasible, .x = cuts.centre().x});
    if (certificate && !certificate->warm) return certified(std::move(*certificate), task.problem);
  }
  bool dropped = false;
  cuts.remove_if([&](const Cut& cut) {
    const bool doubtful = cut.side >= 0 && !task.rows.convex() && cut.evaluation != cuts.centre().evaluation;
    const bool goes = doubtful || (cut.side == Cut::of_domain && cut.is_kept());
    dropped = dropped || goes;
    return goes;
  });
  return dropped;
}

}  // namespace

std::optional<Claim> seek_feasible(Runner& run, Bundle& cuts, Subproblem& steps) {
  const Task& task = run.task();
  const Sample& centre = cuts.centre();
  // A proof takes n + 1 cuts, and a row whose gradient vanishes on it takes a step for each of 53 bits.
  Index patience = 60 + 10 * task.variables.size();
  double share = 1, last_length = infinity;
  bool probed = false;
  Vector y;
  for (; !centre.feasible && !cuts.contradiction() && share > least_share && patience > 0; --patience) {
    if (!steps.feasible(share)) {
      auto outcome = blocked(run, cuts, steps, probed);
      if (Claim* claim = std::get_if<Claim>(&outcome)) return std::move(*claim);
      if (!std::get<bool>(outcome)) share /= 2;
      continue;
    }
    const double length = std::max(steps.d().blueNorm(), 4 * machine_eps * centre.x.blueNorm());
    task.advance(centre.x, 1, steps.d(), y);
    if (const double ratio = length / std::exchange(last_length, length); ratio > 0.25 && ratio <= 1) {
      const double margin = std::exchange(steps.margin, length);
      if (steps.feasible(share)) task.advance(centre.x, 1, steps.d(), y);
      steps.margin = margin;
    }
    if (!y.allFinite()) break;
    run.next_iteration();
    const Sample& trial = run.sample(y);
    cuts.learn(trial);
    if (trial.feasible && !trial.finite && std::exchange(steps.margin, hair(y)) == 0) continue;
    const double after = miss(task.rows, trial, centre);
    const bool moves =
        trial.feasible || after < (cuts.any_bent() ? miss(task.rows, centre, trial) : infinity);
    if (moves) cuts.move_centre(trial);
    share = moves ? std::min(1.0, 2 * share) : share / 2;
    cuts.trim();
  }
  if (cuts.contradiction()) return contradicted(*cuts.contradiction());
  if (!centre.feasible) return tentative("no feasible point was found");
  return std::nullopt;
}

std::optional<Claim> seek_feasible(Runner& run) {
  if (run.here().feasible) return std::nullopt;
  Bundle cuts(run.task(), infinity);
  cuts.move_centre(run.here());
  ProductMetric B(run.task().variables.size());
  Subproblem steps(cuts, B);
  return seek_feasible(run, cuts, steps);
}

}  // namespace ravine::detail
