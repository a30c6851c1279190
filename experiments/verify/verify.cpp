// Nothing in a certificate is believed but its points and its weights. The values and gradients are made anew
// from the problem, each value is charged for its own rounding, and the claim is decided on those.
#include <algorithm>

#include <ravine/experiments/verify/charged.hpp>
#include <ravine/experiments/verify/evaluator.hpp>
#include <ravine/experiments/verify/sums.hpp>
#include <ravine/solvers/bundle.hpp>
#include <ravine/solvers/problem/rounding.hpp>
#include <ravine/solvers/support/validate.hpp>

namespace ravine {
namespace detail {
namespace {

/// A claim made by hand has no room for rounding. So the gap may grow by the rounding of cuts that lie up to
/// this many times as far out as the start, or as 1.
constexpr double farthest_excused = 1e6;

class Verifier {
 public:
  Verifier(const Problem& problem, const Certificate& given, const Options& options)
      : problem_(problem), given_(given), options_(options), evaluator_(problem, options) {}

  ChargedVerification run() {
    require_convexity();
    require_form();
    Certificate fresh{given_.claim, given_.x, given_.f, given_.gap, given_.radius};
    std::map<std::string, std::vector<Witness>> witnesses;
    if (optimal_) {
      answer_ = evaluate_answer();
      fresh.f = std::max(given_.f, answer_.value);  // so that the claim is true of both
      witnesses["f"].push_back({&answer_, "x"});
    }
    std::optional<std::string> difference;
    fresh.cuts.reserve(given_.cuts.size());
    for (const Cut& cut : given_.cuts) {
      const std::string label = concat("cut ", fresh.cuts.size() + 1);
      const Cut& remade = fresh.cuts.emplace_back(evaluator_.remake(cut, label));
      if (!difference) difference = Evaluator::other_gradient(cut, remade, label);
      witnesses[remade.of].push_back({&remade, label});
    }
    // A file that proves nothing by its own numbers did not come from a function with a choice of
    // subgradients.
    if (difference && !holds_as_written()) deny(*difference);
    for (const auto& [of, cuts] : witnesses) require_consistent(of, cuts);
    require_sound_answer(fresh);
    return difference ? with_other_subgradients(fresh, *difference) : with_these_cuts(fresh);
  }

 private:
  using Cut = Certificate::Cut;

  struct Witness {
    const Cut* cut;
    std::string label;
  };

  /// In the units of A: what the values of a certificate's cuts are charged, and how much of that may widen
  /// the gap.
  struct Charge {
    double whole = 0, excused = 0;
    double S = 0;

    [[nodiscard]] double due() const { return std::max(whole - excused, 0.0); }
  };

  void require_convexity() const {
    if (problem_.is_saddle()) deny("the function is a saddle function, for which cuts prove nothing");
    const auto is_linear = [&](const Cut& cut) { return evaluator_.is_linear(cut); };
    if (!problem_.convex &&
        (optimal_ || !(problem_.convex_constraints || std::ranges::all_of(given_.cuts, is_linear))))
      deny(
          "the function is not declared convex, and a proof rests on that; a formula takes --convex, and a "
          "function file convex = true");
  }

  void require_vector(const Vector& vector, const std::string& label) const {
    if (vector.size() != problem_.n())
      deny(label, " has ", counted(vector.size(), "component"), ", but the function has n = ", problem_.n());
    if (!vector.allFinite()) deny(label, " is not finite");
  }

  void require_form() const {
    require_vector(given_.x, "x");
    if (!std::isfinite(given_.f)) deny("f is not finite");
    if (!(given_.gap >= 0 && given_.gap < infinity)) deny("the gap must be finite and not negative");
    if (!(given_.radius >= 0 && given_.radius < infinity)) deny("the radius must be finite and not negative");
    // n + 1 cuts always suffice. The limit keeps the comparison of all pairs short.
    const Index most_cuts = 4 * problem_.n() + 2 * std::ssize(problem_.constraints) + 1000;
    if (std::ssize(given_.cuts) > most_cuts)
      deny("there are ", given_.cuts.size(), " cuts, and the limit for this problem is ", most_cuts);
    bool weighs_f = false;
    for (std::size_t k = 0; k < given_.cuts.size(); ++k) {
      const Cut& cut = given_.cuts[k];
      require_vector(cut.x, concat("the point of cut ", k + 1));
      require_vector(cut.gradient, concat("the gradient of cut ", k + 1));
      if (!(cut.weight >= 0 && cut.weight < infinity))
        deny("the weight of cut ", k + 1, " is ", cut.weight, ", and must be finite and not negative");
      if (cut.of == "f" && !optimal_)
        deny("cut ", k + 1, " is of f, which has no place in a claim of infeasibility");
      weighs_f = weighs_f || (cut.of == "f" && cut.weight > 0);
    }
    if (optimal_ && !weighs_f) deny("no cut of f has a positive weight");
  }

  [[nodiscard]] Cut evaluate_answer() const {
    if (const auto broken = evaluator_.rows.broken_at(given_.x)) deny("x is not feasible: ", *broken);
    Cut answer = evaluator_.at(given_.x, "x");
    if (!answer.gradient.allFinite()) answer.gradient.setZero();  // only its value is used
    Evaluator::require_value(given_.f, answer, "x");
    return answer;
  }

  /// No cut of a convex function passes above its value at another point.
  void require_consistent(const std::string& of, const std::vector<Witness>& witnesses) const {
    // An overshoot within the gap takes nothing from the claim that the claim does not concede.
    const double conceded = of == "f" ? given_.gap : 0;
    for (const auto& [cut, label] : witnesses) {
      if (label == "x") continue;
      evaluator_.require_patience();
      for (const auto& [other, place] : witnesses) {
        const double overshoot = cut->value + cut->gradient.dot(other->x - cut->x) - other->value;
        if (overshoot <= conceded) continue;
        const double noise =
            rounding_error(cut->value, cut->x.cwiseAbs() + other->x.cwiseAbs(), cut->gradient) +
            rounding_error(other->value, other->x, other->gradient);
        if (overshoot > conceded + hidden_roundings * noise)
          deny(label, " passes ", overshoot, " above the value at ", place, ", so ", of,
               " is not convex, or its subgradient is wrong");
      }
    }
  }

  [[nodiscard]] Charge charge_of(const Certificate& proof) const {
    const Vector near = given_.x.cwiseAbs().cwiseMin(evaluator_.rows.horizon());
    const Vector sizes =
        agreement_in_roundings * near + farthest_excused * problem_.x0.cwiseAbs().cwiseMax(1);
    Charge charge{.S = optimal_ ? 0.0 : 1.0};
    for (const Cut& cut : proof.cuts) {
      if (!evaluator_.is_linear(cut))
        charge.whole += cut.weight * rounding_error(cut.value, cut.x, cut.gradient);
      if (cut.of != "f") continue;
      charge.S += cut.weight;
      charge.excused += cut.weight * rounding_error(agreement_in_roundings * proof.f, sizes, cut.gradient);
    }
    if (!std::isfinite(charge.whole + charge.excused))
      deny("the rounding of the cuts' values is beyond all bounds");
    return charge;
  }

  /// Far out, rounding can lower f at x, or hide that x breaks a row which holds f up.
  void require_sound_answer(const Certificate& fresh) const {
    if (!optimal_) return;
    const Charge charge = charge_of(fresh);
    double doubt = rounding_error(answer_.value, answer_.x, answer_.gradient);
    for (const Cut& cut : fresh.cuts) {
      const double broken_by = cut.of == "f" ? 0 : cut.value + cut.gradient.dot(given_.x - cut.x);
      doubt += cut.weight / charge.S * std::max(broken_by, 0.0);
    }
    if (!(doubt <= given_.gap + charge.excused / charge.S))
      deny("rounding at x may have lowered f by ", doubt, ", which is more than the gap of ", given_.gap);
  }

  [[nodiscard]] bool holds_as_written() const { return exact_sums(given_).holds; }

  /// The verdict, if the claim holds on these cuts. With `reweigh`, their weights may be corrected.
  [[nodiscard]] std::optional<ChargedVerification> accept(const Certificate& proof, bool reweigh) const {
    Charge charge = charge_of(proof);
    if (reweigh) charge.whole *= 2;
    const auto holds = [&](double due) {
      return reweigh ? holds_with_other_weights(proof, due) : exact_sums(proof, due).holds;
    };
    const bool covered = holds(charge.whole);
    if (!covered && !holds(charge.due())) return std::nullopt;
    const double charged = charge.whole / charge.S;
    return ChargedVerification{
        {true, statement(charged, covered)}, charged, given_.gap + (covered ? 0 : charged)};
  }

  /// Tries the cuts as they are, with corrected weights, and last of all new ones from a run that starts at
  /// x.
  [[nodiscard]] std::optional<ChargedVerification> establish(const Certificate& fresh) const {
    if (std::optional<ChargedVerification> verdict = accept(fresh, false)) return verdict;
    if (std::optional<ChargedVerification> verdict = accept(fresh, true)) return verdict;
    if (optimal_ && given_.gap == 0) return std::nullopt;
    Problem again = problem_;
    again.x0 = given_.x;
    again.begin_run = nullptr;  // the whole verification is one run
    if (!optimal_) again.f = [](const Vector&, Vector&) { return 0.0; };
    const double eps = optimal_ ? given_.gap / 2 : Options().eps;
    const Result run =
        bundle(again, {.eps = eps, .time_limit = options_.time_limit, .interrupt = options_.interrupt});
    if (!run.certificate || run.certificate->claim != given_.claim) return std::nullopt;
    Certificate proof = fresh;
    proof.cuts = run.certificate->cuts;
    return accept(proof, true);
  }

  [[nodiscard]] ChargedVerification with_other_subgradients(const Certificate& fresh,
                                                            const std::string& difference) const {
    std::optional<ChargedVerification> verdict = establish(fresh);
    if (!verdict)
      deny(
          "the function now returns another subgradient than the file has, and the claim could not be "
          "established with those that it returns: ",
          difference);
    verdict->message +=
        "; the function now returns other subgradients than the file has, and these prove it too";
    return *verdict;
  }

  [[nodiscard]] ChargedVerification with_these_cuts(const Certificate& fresh) const {
    if (std::optional<ChargedVerification> verdict = accept(fresh, false)) return *verdict;
    const ExactSums sums = exact_sums(fresh);
    if (sums.holds)
      deny("the cuts are charged ", charge_of(fresh).whole / charge_of(fresh).S,
           " for the rounding of their own values, and the claim has no room for that");
    const bool by_last_bits = holds_as_written();
    if (std::optional<ChargedVerification> verdict = by_last_bits ? establish(fresh) : std::nullopt)
      return *verdict;
    std::string reason = concat("the weighted cuts prove the claim only within a radius of ",
                                sums.largest_radius, ", not ", given_.radius);
    if (sums.largest_radius < 0) {
      reason = optimal_
                   ? concat("at x the weighted cuts lie ", fresh.f - sums.bound_at_x,
                            " below f, which is more than the gap of ", given_.gap)
                   : concat("at x the weighted cuts sum to ", sums.bound_at_x, ", which is not positive");
    }
    deny(reason,
         by_last_bits
             ? "; the file's own numbers would do, but the function differs from them in the last bits"
             : "");
  }

  [[nodiscard]] std::string statement(double charged, bool covered) const {
    const std::string claim = optimal_
                                  ? concat("no feasible point within ", given_.radius, " of x is more than ",
                                           given_.gap, " below f = ", exact_text(given_.f))
                                  : concat("no point within ", given_.radius, " of x is feasible");
    const bool is_small = given_.radius < std::max(1.0, (given_.x - problem_.x0).norm());
    return concat(
        claim, ", provided that the ", optimal_ ? "problem is" : "constraints are",
        problem_.convexity.empty() ? " convex as declared" : " convex as derived from the formula",
        "; the cuts were charged ", rounded_text(charged, 2), " for the rounding of their values",
        covered ? "" : ", which adds to the gap",
        is_small ? "; but so small a radius says little, since any point has a proof for some radius" : "");
  }

  const Problem& problem_;
  const Certificate& given_;
  const Options& options_;
  Evaluator evaluator_;
  Cut answer_;
  bool optimal_ = given_.claim == Certificate::Claim::optimal;
};

}  // namespace

ChargedVerification verify_with_charge(const Problem& problem, const Certificate& certificate,
                                       const Options& options) {
  validate(problem);
  try {
    const std::shared_ptr<void> resource = problem.begin_run ? problem.begin_run(options) : nullptr;
    return Verifier(problem, certificate, options).run();
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {  // a reason, or the function's own failure
    return {{false, error.what()}};
  }
}

}  // namespace detail

Verification verify(const Problem& problem, const Certificate& certificate, const Options& options) {
  const detail::ChargedVerification verdict = detail::verify_with_charge(problem, certificate, options);
  return {verdict.holds, verdict.message};
}

}  // namespace ravine
