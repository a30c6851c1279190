#include <ravine/solvers/problem/negate.hpp>
#include <ravine/solvers/problem/rows.hpp>
#include <ravine/solvers/problem/terms.hpp>
#include <ravine/solvers/r_algorithm.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/random.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/solvers/support/validate.hpp>
#include <ravine/testfuncs/check/derivatives.hpp>
#include <ravine/testfuncs/external/process.hpp>

namespace ravine {
namespace detail {
namespace {

using Outcome = CheckResult::Outcome;

/// Above this n, the claims that take a run of r-alpha are not checked.
constexpr Index largest_solved = 300;

CheckResult skipped(std::string why) { return {.outcome = Outcome::skipped, .message = std::move(why)}; }

/// Claims are usually printed with about seven digits.
double allowance(double f) { return 1e-6 * std::max(1.0, std::abs(f)); }

double value(const Function& f, const Vector& x) {
  Vector g = Vector::Zero(x.size());
  return f(x, g);
}

/// Mirrored at the bounds until it is inside, so that points which were spread out stay so.
Vector folded(const Box& box, Vector x) {
  for (Index i = 0; i < x.size(); ++i) {
    const double lower = box.lower[i], upper = box.upper[i], width = upper - lower;
    if (width <= 0) continue;
    if (x[i] < lower) x[i] = lower + std::abs(std::remainder(lower - x[i], 2 * width));
    if (x[i] > upper) x[i] = upper - std::abs(std::remainder(x[i] - upper, 2 * width));
  }
  box.clamp(x);
  return x;
}

/// Near the start and x*, at distances from a tenth of their size to three times it, and within the bounds.
std::vector<Vector> seeded_points(const Problem& problem, const Box& box) {
  Random random(1);
  std::vector<Vector> points;
  for (int k = 0; k < 24; ++k) {
    const Vector& centre = k % 4 == 3 && problem.x_star ? *problem.x_star : problem.x0;
    const double distance = std::pow(10, random.uniform(-1, 0.5));
    points.push_back(folded(
        box, centre + distance * random.normal(problem.n()).cwiseProduct(centre.cwiseAbs().cwiseMax(1))));
  }
  return points;
}

/// Kinks tend to lie at whole numbers, at the start and at x*.
std::vector<Vector> likely_kinks(const Problem& problem, const std::vector<Vector>& points) {
  std::vector<Vector> kinks(points.begin(), points.begin() + 8);
  for (Vector& x : kinks) x = x.array().round() + 0.0;  // 0, not -0
  kinks.insert(kinks.end(), {problem.x0, problem.x_star.value_or(problem.x0), Vector::Zero(problem.n())});
  return kinks;
}

std::string convexity_origin(const Problem& problem) {
  if (!problem.convexity.empty()) return problem.convexity;
  return problem.convex ? "declared" : "not declared";
}

class Checker {
 public:
  Checker(const Problem& problem, const Options& options) : problem_(problem), options_(options) {}

  void add(const char* check, const std::string& of, CheckResult result) {
    result.check = check;
    result.of = of;
    results.push_back(std::move(result));
  }

  void check_function(const Function& given, const std::string& of, bool saddle) {
    const Function f = watched(given);
    std::vector<Vector> points = seeded_points(problem_, box_);
    add("differences", of, check_differences(f, points));
    add("lines", of, check_lines(f, points));
    const std::string origin = convexity_origin(problem_);
    if (!problem_.convex) return add("convexity", of, skipped(origin));
    std::ranges::copy(likely_kinks(problem_, points), std::back_inserter(points));
    const auto add_convexity = [&](CheckResult result) {
      result.message = concat(origin, "; ", result.message);
      add("convexity", of, std::move(result));
    };
    const Index split = saddle ? problem_.minimize_first : problem_.n();
    add_convexity(check_convexity(f, points, 0, split, 1));
    if (saddle) add_convexity(check_convexity(f, points, split, problem_.n(), -1));
  }

  void check_smooth_claim() {
    if (!problem_.smooth || problem_.smooth_by_form) return add("smoothness", "f", skipped("not claimed"));
    const std::vector<Vector> points = seeded_points(problem_, box_);
    add("smoothness", "f", check_smoothness(watched(problem_.f), points, likely_kinks(problem_, points)));
  }

  /// A mistake in one term could be made up for by another, but hardly in a sum with random positive weights.
  void check_terms() {
    if (!problem_.terms || problem_.term_count > 0) return;
    const Function mixture = [this](const Vector& x, Vector& g) {
      Terms terms;
      const double sum = terms.evaluate(problem_.terms, x, g);
      if (!std::isfinite(sum)) return sum;
      Vector values;
      Slopes slopes;
      terms.add_up(1, box_, values, slopes);
      const Vector weights = Random(1).normal(values.size()).array().square().square();
      g.setZero();
      for (Index k = 0; k < values.size(); ++k) slopes.row(k).add_to(g, weights[k]);
      return weights.dot(values);
    };
    check_function(mixture, "the terms, with random weights", false);
  }

  /// Bounds and linear rows are exact, and have nothing to test.
  void check_rows() {
    for (Index j = 0; j < rows_.size(); ++j) {
      if (rows_[j].c == nullptr) continue;
      const std::size_t first = results.size();
      check_function(*rows_[j].c, concat("constraint ", rows_[j].source + 1), false);
      const std::string& written = rows_.written(rows_[j].source);
      for (std::size_t k = first; k < results.size() && !written.empty(); ++k) {
        if (results[k].outcome == Outcome::finding)
          results[k].message = concat("in ", quote(written), ", ", results[k].message);
      }
    }
  }

  void check_claims() {
    const bool solvable = problem_.n() <= largest_solved && !problem_.is_saddle();
    const CheckResult unsolved = skipped(problem_.is_saddle() ? "not for a saddle function"
                                                              : concat("only up to n = ", largest_solved));
    const Result free = solvable && (problem_.f_star || problem_.radius) ? solve(problem_) : Result();
    add("xstar", "f", problem_.x_star ? x_star(*problem_.x_star, solvable) : skipped("not claimed"));
    add("fstar", "f",
        !problem_.f_star ? skipped("not claimed")
        : solvable       ? f_star(*problem_.f_star, free)
                         : unsolved);
    add("radius", "f", !problem_.radius ? skipped("not claimed") : radius(*problem_.radius, free, unsolved));
  }

  std::vector<CheckResult> results;
  Vector last_point;

 private:
  /// The function, kept within the bounds and the time limit.
  Function watched(const Function& given) {
    return [this, &given](const Vector& x, Vector& g) {
      last_point = x;
      if (patience_.exhausted()) throw std::runtime_error("the check ran out of time, or was interrupted");
      try {
        return box_.holds(x) ? given(x, g) : not_a_number;
      } catch (const Infeasible&) {
        return infinity;
      }
    };
  }

  [[nodiscard]] Result solve(const Problem& problem) const {
    Result result =
        r_alpha(problem, {.eps = 1e-9, .time_limit = options_.time_limit, .interrupt = options_.interrupt});
    if (result.status == Status::failed || result.status == Status::time_limit ||
        result.status == Status::stopped)
      throw std::runtime_error(result.message);
    return result;
  }

  [[nodiscard]] CheckResult x_star(const Vector& x, bool solvable) const {
    const auto violated = [&](std::size_t source, double c) {
      return finding(concat(rows_.label(source), " is violated by ", c), x);
    };
    for (Index i = 0; i < x.size(); ++i) {
      const double c = box_.excess(i, x);
      if (c > allowance(x.norm())) return violated(box_.source(i, x[i] < box_.lower[i]), c);
    }
    Sample inside{{.x = x}};
    box_.clamp(inside.x);
    rows_.evaluate(inside);
    for (Index j = 0; j < rows_.size(); ++j) {
      // c/‖g‖ is the distance to the row's boundary, whatever the scale in which the row is written.
      const double c = inside.c[j];
      if (!(c <= 0 || c <= allowance(x.norm()) * rows_.slope(j, inside).norm()))
        return violated(rows_[j].source, c);
    }
    const double f = value(problem_.f, inside.x);
    if (!(std::abs(f - problem_.f_star.value_or(f)) <= allowance(f)))
      return finding(concat("f is ", rounded_text(f, 10), " there",
                            problem_.f_star ? ", but fstar is " + exact_text(*problem_.f_star) : ""),
                     x);
    if (problem_.is_saddle() && problem_.constraints.empty()) return saddle_point(x, f);
    if (!solvable) return {.message = "it is feasible, and has the value claimed"};
    Problem from_there = problem_;
    from_there.start_at(x);
    const Result result = solve(from_there);
    if (result.f < f - allowance(f))
      return finding(concat("it is no minimiser: r-alpha goes from f = ", f, " down to ", result.f, " here"),
                     result.x);
    return {.message = "it is feasible, and r-alpha gets no lower from there"};
  }

  [[nodiscard]] CheckResult saddle_point(const Vector& x, double f) const {
    for (Index i = 0; i < std::min(x.size(), largest_solved); ++i) {
      for (const double step : {1.0, -1.0, 0.1, -0.1, 0.01, -0.01}) {
        const double gain = (i < problem_.minimize_first ? 1 : -1) *
                            (f - value(problem_.f, x + step * Vector::Unit(x.size(), i)));
        if (gain > allowance(f))
          return finding(concat("it is no saddle point: a step of ", step, " gains ", gain), x, i + 1);
      }
    }
    return {.message = "no step along an axis gains from it"};
  }

  [[nodiscard]] CheckResult f_star(double claimed, const Result& free) const {
    if (free.status == Status::infeasible)
      return finding("no point is feasible: " + free.message, free.x_last);
    if (std::isnan(free.f)) return skipped("r-alpha finds no feasible point: " + free.message);
    const std::string reached = "r-alpha reaches f = " + rounded_text(free.f, 10);
    if (std::abs(free.f - claimed) <= allowance(claimed)) return {.message = reached};
    if (free.f < claimed) return finding(concat(reached, ", below fstar = ", exact_text(claimed)), free.x);
    if (!problem_.convex || !free.success()) return skipped(reached + ", which need not be the least value");
    return finding(concat(reached, " and no lower, above fstar = ", exact_text(claimed)), free.x);
  }

  [[nodiscard]] CheckResult radius(double claimed, const Result& free, const CheckResult& unsolved) const {
    const Vector x = problem_.x_star.value_or(free.x);
    if (x.size() == 0) return unsolved;
    const double distance = (x - problem_.x0).norm();
    if (distance <= claimed * (1 + 1e-6))
      return {.message = concat("a minimiser lies at a distance of ", distance)};
    if (std::isfinite(free.f)) {  // another minimiser may lie nearer
      Problem within = problem_;
      within.constraints.emplace_back([&](const Vector& at, Vector& g) {
        g = (at - problem_.x0).normalized();
        return (at - problem_.x0).norm() - claimed;
      });
      if (solve(within).f <= free.f + allowance(free.f))
        return {.message = "the least value is reached within the ball too"};
    }
    return finding(concat("the minimiser lies at a distance of ", distance,
                          " from the start, beyond the radius ", claimed),
                   x);
  }

  const Problem& problem_;
  const Options& options_;
  const Rows rows_{problem_};
  const Box& box_ = rows_.box();
  Patience patience_{options_};
};

}  // namespace
}  // namespace detail

std::vector<CheckResult> check_problem(const Problem& problem, const Options& options) {
  detail::validate(problem);
  Problem own = problem.maximise ? detail::negated(problem) : problem;
  own.begin_run = nullptr;  // the whole check is one run
  const std::shared_ptr<void> resource = problem.begin_run ? problem.begin_run(options) : nullptr;
  detail::Checker checker(own, options);
  try {
    checker.check_function(own.f, "f", own.is_saddle());
    checker.check_terms();
    checker.check_rows();
    checker.check_claims();
    checker.check_smooth_claim();
  } catch (const std::exception& error) {
    checker.add("evaluation", "f", detail::finding(error.what(), checker.last_point));
  }
  for (CheckResult& result : checker.results) {
    if (problem.maximise && result.outcome == CheckResult::Outcome::finding && result.of == "f")
      result.message = "with the signs of f and fstar changed, " + result.message;
  }
  return checker.results;
}

}  // namespace ravine
