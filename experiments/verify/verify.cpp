// Nothing in a certificate is believed but its points and its weights. The values and gradients are made anew
// from the problem, and the claim is decided on those.
#include <algorithm>
#include <map>
#include <set>

#include <ravine/experiments/verify.hpp>
#include <ravine/experiments/verify/sums.hpp>
#include <ravine/solvers/problem/rounding.hpp>
#include <ravine/solvers/problem/rows.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/solvers/support/validate.hpp>
#include <ravine/testfuncs/core/constraints.hpp>
#include <ravine/testfuncs/external/process.hpp>

namespace ravine {
namespace detail {
namespace {

using Cut = Certificate::Cut;

/// Another machine's exp or log may differ in the last bit, and a formula has several of them.
constexpr double agreement_in_roundings = 16;

[[noreturn]] void deny(const auto&... parts) { throw std::runtime_error(concat(parts...)); }

/// The cut of lower ≤ aᵀx ≤ upper from one side, which is exact at x = 0.
Cut linear_cut(const Vector& a, double lower, double upper, bool from_below) {
  return {.x = Vector::Zero(a.size()),
          .value = from_below ? lower : -upper,
          .gradient = from_below ? Vector(-a) : a};
}

class Verifier {
 public:
  Verifier(const Problem& problem, const Certificate& given, const Options& options)
      : problem_(problem), given_(given), patience_(options) {}

  std::string run() {
    require_convexity();
    require_form();
    Certificate fresh{given_.claim, given_.x, given_.f, given_.gap, given_.radius};
    std::map<std::string, std::vector<Witness>> witnesses;
    std::optional<Cut> answer;
    if (optimal_) {
      answer = evaluate_answer();
      fresh.f = std::max(given_.f, answer->value);  // so that the claim is true of both
      witnesses["f"].push_back({&*answer, "x"});
    }
    fresh.cuts.reserve(given_.cuts.size());
    for (const Cut& cut : given_.cuts) {
      const std::string label = concat("cut ", fresh.cuts.size() + 1);
      witnesses[cut.of].push_back({&fresh.cuts.emplace_back(remake(cut, label)), label});
    }
    for (const auto& [of, cuts] : witnesses) require_consistent(of, cuts);
    require_sums(fresh);
    return statement();
  }

 private:
  struct Witness {
    const Cut* cut;
    std::string label;
  };

  void require_convexity() const {
    if (problem_.is_saddle()) deny("the function is a saddle function, for which cuts prove nothing");
    std::set<std::string> linear;
    for (Index j = 0; j < rows_.size() && !optimal_; ++j) {
      if (rows_[j].form != Side::Form::nonlinear) linear.insert(rows_.cut_name(j));
    }
    const auto is_linear = [&](const Cut& cut) { return linear.contains(cut.of); };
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

  [[nodiscard]] Cut evaluate(const Function& function, const Vector& x, const std::string& label) const {
    if (!box_.holds(x)) deny(label, " lies outside the bounds");
    if (patience_.exhausted()) deny("the time ran out, or the work was interrupted");
    Cut cut{.x = x, .gradient = Vector::Zero(x.size())};
    cut.value = function(x, cut.gradient);
    if (cut.gradient.size() != x.size()) deny("the function changed the length of its gradient");
    rows_.excuse_fixed(cut.gradient);
    if (!std::isfinite(cut.value)) deny("the function is not finite at ", label);
    return cut;
  }

  [[nodiscard]] Cut evaluate_answer() const {
    if (const auto broken = broken_row(problem_, given_.x)) deny("x is not feasible: ", *broken);
    Cut answer = evaluate(problem_.f, given_.x, "x");
    if (!answer.gradient.allFinite()) answer.gradient.setZero();  // only its value is used
    require_value(given_.f, answer, "x");
    return answer;
  }

  static void require_value(double written, const Cut& fresh, const std::string& label) {
    if (std::abs(written - fresh.value) <=
        agreement_in_roundings * rounding_error(fresh.value, fresh.x, fresh.gradient))
      return;
    deny("the value at ", label, " is given as ", exact_text(written), ", but the function has ",
         exact_text(fresh.value), " there");
  }

  /// What the problem says at the cut's point.
  [[nodiscard]] Cut true_cut(const Cut& cut, const std::string& label) const {
    if (cut.of == "f") return evaluate(problem_.f, cut.x, label);
    const bool from_below = cut.of.ends_with(" from below");
    const std::vector<std::string> words = split(cut.of, ' ');
    const Count k = words.size() > 1 ? parse_count(words[1]).value_or(0) : 0;
    if (cut.of != concat("constraint ", k, from_below ? " from below" : "") || k < 1 ||
        k > std::ssize(problem_.constraints))
      deny(label, " is of ", quote(cut.of), ", which is neither f nor one of the problem's ",
           problem_.constraints.size(), " constraints");
    const Function& row = problem_.constraints[k - 1];
    const auto* bound = row.target<Bound>();
    const auto* linear = row.target<LinearRow>();
    if (bound == nullptr && linear == nullptr) {
      if (from_below) deny(label, " is from below, but ", row_label(problem_, k - 1), " is not linear");
      const auto* named = row.target<NonlinearRow>();
      return evaluate(named != nullptr ? named->c : row, cut.x, label);
    }
    Cut exact = bound != nullptr ? linear_cut(Vector::Unit(problem_.n(), bound->index), bound->lower,
                                              bound->upper, from_below)
                                 : linear_cut(linear->a, linear->lower, linear->upper, from_below);
    if (!std::isfinite(exact.value))
      deny(label, " needs the ", from_below ? "lower" : "upper", " limit of ", row_label(problem_, k - 1),
           ", which has none");
    if (cut.x != exact.x) deny(label, " is of a bound or a linear row, and so its point must be 0");
    return exact;
  }

  [[nodiscard]] Cut remake(const Cut& cut, const std::string& label) const {
    Cut fresh = true_cut(cut, label);
    if (!fresh.gradient.allFinite()) deny("the function's gradient is not finite at ", label);
    require_value(cut.value, fresh, label);
    Index j = 0;
    if ((cut.gradient - fresh.gradient).cwiseAbs().maxCoeff(&j) >
        agreement_in_roundings * machine_eps * fresh.gradient.cwiseAbs().maxCoeff())
      deny("component ", j + 1, " of the gradient at ", label, " is given as ", exact_text(cut.gradient[j]),
           ", but the function has ", exact_text(fresh.gradient[j]), " there");
    fresh.of = cut.of;
    fresh.weight = cut.weight;
    return fresh;
  }

  /// No cut of a convex function passes above its value at another point.
  void require_consistent(const std::string& of, const std::vector<Witness>& witnesses) const {
    // An overshoot within the gap takes nothing from the claim that the claim does not concede.
    const double conceded = of == "f" ? given_.gap : 0;
    for (const auto& [cut, label] : witnesses) {
      if (label == "x") continue;
      if (patience_.exhausted()) deny("the time ran out, or the work was interrupted");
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

  void require_sums(const Certificate& fresh) const {
    const ExactSums sums = exact_sums(fresh);
    if (sums.holds) return;
    std::string reason = concat("the weighted cuts prove the claim only within a radius of ",
                                sums.largest_radius, ", not ", given_.radius);
    if (sums.largest_radius < 0) {
      reason = optimal_
                   ? concat("at x the weighted cuts lie ", fresh.f - sums.bound_at_x,
                            " below f, which is more than the gap of ", given_.gap)
                   : concat("at x the weighted cuts sum to ", sums.bound_at_x, ", which is not positive");
    }
    deny(reason,
         exact_sums(given_).holds
             ? "; the file's own numbers would do, but the function differs from them in the last bits"
             : "");
  }

  [[nodiscard]] std::string statement() const {
    const std::string claim = optimal_
                                  ? concat("no feasible point within ", given_.radius, " of x is more than ",
                                           given_.gap, " below f = ", exact_text(given_.f))
                                  : concat("no point within ", given_.radius, " of x is feasible");
    const bool is_small = given_.radius < std::max(1.0, (given_.x - problem_.x0).norm());
    return concat(
        claim, ", provided that the ", optimal_ ? "problem is" : "constraints are",
        problem_.convexity.empty() ? " convex as declared" : " convex as derived from the formula",
        is_small ? "; but so small a radius says little, since any point has a proof for some radius" : "");
  }

  const Problem& problem_;
  const Rows rows_{problem_};
  const Certificate& given_;
  Patience patience_;
  Box box_{problem_};
  bool optimal_ = given_.claim == Certificate::Claim::optimal;
};

}  // namespace
}  // namespace detail

Verification verify(const Problem& problem, const Certificate& certificate, const Options& options) {
  detail::validate(problem);
  try {
    const std::shared_ptr<void> resource = problem.begin_run ? problem.begin_run(options) : nullptr;
    return {true, detail::Verifier(problem, certificate, options).run()};
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {  // a reason, or the function's own failure
    return {false, error.what()};
  }
}

}  // namespace ravine
