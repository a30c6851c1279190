// For a convex problem, the check takes the bundle method's level steps from the answer, with the run's cuts
// and its B, until it has a certificate or a point that is more than ε lower.
//
// For any other there is no proof. It descends from the answer, and then from two seeded points on opposite
// sides of it. These leave a maximum or a saddle point, where the answer itself shows no slope.
#include <ravine/solvers/bundle.hpp>
#include <ravine/solvers/bundle/descent.hpp>
#include <ravine/solvers/cuts/projection.hpp>
#include <ravine/solvers/solve/check.hpp>
#include <ravine/solvers/support/halt.hpp>

namespace ravine::detail {
namespace {

using Kind = Conclusion::Kind;

/// What one descent may spend. It is counted and not timed, so that results repeat.
struct Allowance {
  Count evaluations;
  double work = infinity;  ///< in multiplications
};

/// `auto` allows about ten times what the run took, and a fraction of a second more if that brings a proof
/// within reach.
Allowance allowance(Runner& run, int matrices) {
  const Count n = run.task().problem.n(), evaluations = run.result().evaluations;
  // The bundle method's own safety net.
  if (run.options().check == CheckMode::on) return {10000 + 200 * n + 4 * evaluations};
  const auto size = static_cast<double>(n), rows = static_cast<double>(run.sides().gradients.cols());
  const double per_evaluation = size * (30 + rows + (matrices > 0 ? size : 0));
  const double tenfold = 10 * per_evaluation * static_cast<double>(evaluations), moment = 1e9;
  const double proof = 40 * size * size * size;  // n + 1 cuts, each with its passes over those before it
  // From a good answer the standard problems take up to 10n level steps, and the smallest of them up to 150.
  return {300 + 20 * n + 4 * evaluations, tenfold + (proof <= tenfold + moment ? moment : 0)};
}

class Check {
 public:
  Check(Runner& run, const Evidence& evidence);

  /// One descent: from the answer, or with a `side` of ±1, from a point close by.
  Checked descend(double side);

 private:
  [[nodiscard]] const Vector& x() const { return answer_.f < infinity ? answer_.x : task_.start; }
  Checked descend_in(Runner& lent, const Vector& from);
  void load(Model& model) const;
  [[nodiscard]] Conclusion halted(const Ending& ending, Count evaluations) const;

  Runner& run_;
  const Task& task_;
  const Evidence& evidence_;
  Allowance allowed_;
  Point answer_;  ///< its f is infinite if the run found no feasible point
};

Check::Check(Runner& run, const Evidence& evidence)
    : run_(run), task_(run.task()), evidence_(evidence), allowed_(allowance(run, evidence.matrices)) {
  if (run.result().x.size() > 0) answer_ = {.x = run.result().x, .g = {}, .f = run.result().f};
}

Checked Check::descend(double side) {
  Checked verdict{{Kind::stuck}};
  const std::optional<Vector> from = side == 0 ? x() : nearby(task_, x(), side);
  if (!from || (side != 0 && *from == x())) return verdict;
  run_.lend(allowed_.evaluations, [&](Runner& lent) { verdict = descend_in(lent, *from); });
  if (verdict.finding.kind == Kind::stopped)
    halt(Status::stopped, verdict.finding.message, ", during the check of the answer");
  return verdict;
}

Checked Check::descend_in(Runner& lent, const Vector& from) {
  // A method without a matrix may be at any n. Its check gets a B of up to 32 MB, and a gigabyte for cuts.
  const Index n = from.size();
  const bool dilates = evidence_.matrices > 0 || n <= 2000;
  const Index most_cuts = std::max<Index>(evidence_.matrices > 0 ? 8 * n : 0, 20'000'000 / n);
  BundleDescent descent(lent, run_.tolerance(), dilates ? BundleOptions().alpha : 1,
                        {.answer = &answer_, .demand = evidence_.demand});
  descent.model().cuts.limit_to(allowed_.work, most_cuts);
  Conclusion finding{Kind::cut_short};
  try {
    // While no point is feasible, a step that f leads could go straight back to where the rows are flat.
    descent.start(from, answer_.f < infinity ? (from - x()).blueNorm() : 0);
    if (from == x()) load(descent.model());
    finding = descent.descend();
    // On a problem that is plainly not convex, a descent that gets no further has done all that it can.
    if (finding.kind == Kind::stuck && !descent.model().looks_convex()) finding.kind = Kind::level;
  } catch (const Halt& stop) {
    finding = halted(stop.ending, lent.result().evaluations);
  }
  if (!descent.refutes() || finding.kind == Kind::contradiction || finding.kind == Kind::stopped)
    return {finding};
  const double fall = answer_.f - descent.best().f;
  const std::string found = fall < infinity ? concat("a point that is ", fall, " lower") : "a feasible point";
  return {{Kind::lower, "the check found " + found + ", and looked no further"}, descent.best()};
}

void Check::load(Model& model) const {
  if (evidence_.claim.metric) model.cuts.set_metric(evidence_.claim.metric());
  if (evidence_.trail == nullptr) return;
  // Each cut is compared with all before it, and the first solution costs several times as much again.
  double count = 0;
  evidence_.trail->replay([&](Plane plane) {
    model.add(std::move(plane));
    return 10 * square(++count) * static_cast<double>(x().size()) < allowed_.work;
  });
}

Conclusion Check::halted(const Ending& ending, Count evaluations) const {
  if (ending.status == Status::stopped) return {Kind::stopped, ending.message};
  std::string why = run_.options().check == CheckMode::on ? "it outgrew its own limits"
                                                          : "it would cost far more than the run did";
  if (ending.status == Status::failed) why = ending.message;
  if (ending.status == Status::time_limit) why = "the time ran out";
  if (run_.result().evaluations + evaluations == run_.options().max_evaluations)
    why = "the evaluations ran out";
  return {Kind::cut_short, "the check found nothing lower, but did not finish, since " + why};
}

}  // namespace

Checked check_answer(Runner& run, const Evidence& evidence) {
  Check check(run, evidence);
  Checked verdict = check.descend(0);
  if (run.task().convex()) return verdict;
  if (verdict.finding.kind == Kind::level)
    verdict.finding = {Kind::level,
                       "the check found nothing lower close by, but only a convex problem can be proved"};
  for (const double side : {1, -1}) {
    const Kind so_far = verdict.finding.kind;
    if (so_far != Kind::level && so_far != Kind::none_feasible && so_far != Kind::cut_short) break;
    Checked found = check.descend(side);
    if (found.finding.kind == Kind::lower || found.finding.kind == Kind::cut_short)
      verdict = std::move(found);
  }
  return verdict;
}

}  // namespace ravine::detail
