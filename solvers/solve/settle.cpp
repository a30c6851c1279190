#include <ravine/solvers/solve/check.hpp>
#include <ravine/solvers/solve/settle.hpp>
#include <ravine/solvers/support/halt.hpp>

namespace ravine::detail {
namespace {

using Kind = Conclusion::Kind;

bool wants_check(Runner& run, const Claim& claim) {
  const Options& options = run.options();
  const Result& result = run.result();
  const bool proved_by_method = result.check != CheckStatus::skipped;
  if (options.check == CheckMode::off || proved_by_method || run.problem().is_saddle()) return false;
  const bool has_answer =
      result.x.size() > 0 && claim.status != Status::stopped && claim.status != Status::failed;
  if (options.check == CheckMode::on) return claim.at_rest() || has_answer;
  // Short of a target there is no claim to check, but a method may be helped on.
  return claim.at_rest() && claim.trust != Claim::Trust::exact && (options.stop == Stop::own || claim.resume);
}

Status refuted(const Claim& claim, Kind kind) {
  if (claim.status == Status::certified && kind == Kind::lower) return Status::outside_ball;
  const bool claims_minimum =
      claim.at_rest() || claim.status == Status::certified || claim.status == Status::target_reached;
  return claims_minimum ? Status::stalled : claim.status;
}

Status revised(const Claim& claim, Kind kind) {
  if (kind == Kind::lower || kind == Kind::contradiction) return refuted(claim, kind);
  if (!claim.at_rest()) return claim.status;
  switch (kind) {
    case Kind::optimal:
    case Kind::level:
      return Status::converged;
    case Kind::infeasible:
      return Status::infeasible;
    case Kind::none_feasible:
      return Status::stalled;
    case Kind::rounding:
    case Kind::stuck:
      return Status::precision_limit;
    case Kind::not_finite:
      return Status::not_finite;
    default:
      return claim.status;
  }
}

}  // namespace

Ending settle(Runner& run, Claim claim, const Trail* trail, int matrices) {
  // The demand grows, or a long shallow valley would take a round for each eps that it falls.
  for (double demand = 4 * run.tolerance();; demand *= 4) {
    if (claim.status == Status::converged && run.result().x.size() == 0) {
      claim.message += ", but it found no feasible point";
      claim.status = Status::stalled;
      claim.trust = Claim::Trust::tentative;
    }
    if (!wants_check(run, claim)) break;
    const auto [finding, lower] = check_answer(run, {claim, trail, matrices, claim.resume ? demand : 0});
    if (finding.kind != Kind::lower || !claim.resume) {
      enter(finding, run.task(), run.result());
      // The check knows more of the rounding at the answer than the method's guess did.
      const bool superseded =
          claim.message == finding.message ||
          (claim.status == Status::precision_limit && claim.at_rest() && finding.kind != Kind::cut_short);
      return {revised(claim, finding.kind),
              superseded ? finding.message : claim.message + "; " + finding.message};
    }
    const Vector z = run.variables() != nullptr ? run.variables()->to_method(lower.x) : lower.x;
    const double fall = run.result().f - lower.f;
    claim = until_halt([&] { return claim.resume(z, fall); });
  }
  const bool unchecked = claim.status == Status::converged && claim.trust != Claim::Trust::exact &&
                         run.result().check == CheckStatus::skipped;
  return {claim.status, unchecked ? claim.message + "; the answer was not checked" : claim.message};
}

}  // namespace ravine::detail
