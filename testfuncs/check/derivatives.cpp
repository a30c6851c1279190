#include <algorithm>

#include <ravine/solvers/support/random.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/check/derivatives.hpp>
#include <ravine/testfuncs/check/probe.hpp>

namespace ravine::detail {
namespace {

/// A program may print its gradient with the six digits of %g.
constexpr double gradient_rounding = 1e-5;
/// The shortest step of a difference, relative to x, is near the root of the machine's precision. Each next
/// one is a hundred times as long. The first two are always tried.
constexpr std::array relative_steps{1e-7, 1e-5, 1e-3, 1e-1, 1e1};
/// A change of f below this may be all that is left of a cancellation within it.
constexpr double least_telling_change = 1e-11;
/// A stretch is halved this often before it is blamed, and a line gets this many halvings in all. Both only
/// bound the time.
constexpr int deepest_halving = 14, halvings_per_line = 1000;

bool between(double value, double a, double b, double slack) {
  const double margin = slack + gradient_rounding * std::max(std::abs(a), std::abs(b));
  return value >= std::min(a, b) - margin && value <= std::max(a, b) + margin;
}

/// A component must lie between the slopes to either side, as it does at a kink too, for a long or a short
/// step.
std::optional<CheckResult> wrong_component(const Function& f, const Probe& at, Index i) {
  if (!std::isfinite(at.g[i]))
    return finding(concat("the subgradient has ", at.g[i], " where f is finite"), at.x, i + 1);
  double slope = 0;
  double change = 0;
  for (std::size_t k = 0; k < relative_steps.size() && (k < 2 || change < least_telling_change); ++k) {
    const Vector step = relative_steps.at(k) * (at.x[i] == 0 ? 1 : std::max(std::abs(at.x[i]), 0.01)) *
                        Vector::Unit(at.x.size(), i);
    const Probe ahead(f, at.x + step), behind(f, at.x - step);
    if (!ahead.finite() || !behind.finite()) return std::nullopt;
    const double h = step[i];
    // The short step only gets a say where it sees more than noise.
    const double slack = at.noise() / h;
    if (between(at.g[i], (ahead.f - at.f) / h, (at.f - behind.f) / h,
                k == 0 ? std::min(slack, 1e-4 * std::abs(at.g[i])) : slack))
      return std::nullopt;
    slope = (ahead.f - behind.f) / (2 * h);
    change = std::abs(ahead.f - behind.f);
  }
  return finding(concat("the subgradient has ", at.g[i], ", but differences give ", slope), at.x, i + 1);
}

/// The components in turn from `first`, which is where the last point left off.
std::optional<CheckResult> wrong_gradient(const Function& f, const Probe& at, Index first, Index count) {
  for (Index k = 0; k < std::min(count, at.x.size()); ++k) {
    if (auto found = wrong_component(f, at, (first + k) % at.x.size())) return found;
  }
  return std::nullopt;
}

/// The rise from a to b lies between what the two ends predict, once they are near enough.
std::optional<CheckResult> wrong_stretch(const Function& f, const Probe& a, const Probe& b, int depth,
                                         int& budget) {
  const Vector d = b.x - a.x;
  if (!a.finite() || !b.finite() || between(b.f - a.f, a.g.dot(d), b.g.dot(d), a.noise() + b.noise()) ||
      --budget < 0)
    return std::nullopt;
  if (depth < deepest_halving) {
    const Probe middle(f, a.x + d / 2);
    auto found = wrong_stretch(f, a, middle, depth + 1, budget);
    return found ? found : wrong_stretch(f, middle, b, depth + 1, budget);
  }
  if (auto found = wrong_gradient(f, a, 0, 1000)) return found;
  // What is left may be noise, or a kink that bends the other way, unless it is far larger than the slopes
  // allow.
  if (std::abs(b.f - a.f) < 100 * (std::abs(a.g.dot(d)) + std::abs(b.g.dot(d))) + 1e-9 * (1 + std::abs(a.f)))
    return std::nullopt;
  return finding(concat("f jumps by ", b.f - a.f, " within a distance of ", d.norm()), a.x);
}

}  // namespace

CheckResult check_differences(const Function& f, const std::vector<Vector>& points) {
  constexpr Index per_point = 100;
  Index finite = 0;
  for (const Vector& x : points) {
    const Probe at(f, x);
    if (!at.finite()) continue;
    if (auto found = wrong_gradient(f, at, per_point * finite++, per_point)) return *found;
  }
  if (finite == 0) return finding("the value is not finite at any point near the start", points[0]);
  return {.message = concat("the subgradient agrees with differences at ", finite, " points")};
}

CheckResult check_lines(const Function& f, const std::vector<Vector>& points) {
  constexpr int stretches = 50;
  for (std::size_t k = 0; k + 1 < points.size(); k += 2) {
    Probe a(f, points[k]);
    int budget = halvings_per_line;
    for (int i = 1; i <= stretches; ++i) {
      Probe b(f, points[k] + (points[k + 1] - points[k]) * i / stretches);
      if (auto found = wrong_stretch(f, a, b, 0, budget)) return *found;
      a = std::move(b);
    }
  }
  return {.message = concat("the values follow the slopes along ", points.size() / 2, " lines")};
}

CheckResult check_convexity(const Function& f, const std::vector<Vector>& points, Index first, Index last,
                            double sign) {
  constexpr int along_axes = 40, in_all = 60;
  Random random(2);
  Count pairs = 0, turn = 0;
  for (const Vector& x : points) {
    const Probe at(f, x);
    for (int k = 0; k < in_all && at.finite() && at.g.allFinite(); ++k, ++pairs) {
      // Steps of all lengths: along one axis, which can name the component, and then along any direction.
      const std::optional<Index> axis =
          k < along_axes ? std::optional(first + turn++ % (last - first)) : std::nullopt;
      Vector d = Vector::Zero(x.size());
      d.segment(first, last - first) =
          axis ? Vector(random.uniform(-1, 1) * Vector::Unit(last - first, *axis - first))
               : random.normal(last - first);
      const Probe to(f, x + std::pow(10, random.uniform(-3, 1)) * d.cwiseProduct(x.cwiseAbs().cwiseMax(1)));
      const double shortfall = sign * (at.f + at.g.dot(to.x - x) - to.f);
      if (!(shortfall > at.noise() + to.noise() + 1e-9 * std::abs(to.f - at.f) + 1e-13)) continue;
      return finding(concat("at a distance of ", (to.x - x).norm(), " the value lies ", shortfall,
                            sign > 0 ? " below" : " above", " the tangent plane, so the function is not ",
                            sign > 0 ? "convex" : "concave",
                            " wherever it is finite, as the methods need, or the subgradient is wrong"),
                     x, axis ? std::optional(*axis + 1) : std::nullopt);
    }
  }
  return {.message = concat("the subgradient inequality holds for ", pairs, " pairs of points")};
}

}  // namespace ravine::detail
