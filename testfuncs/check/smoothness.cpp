// Looks for a kink along lines. The bend of a stretch is how far the gradient at its middle lies from the
// mean of those at its ends. On a smooth function it fades as the stretch is halved, and across a kink it
// does not. So the half that bends more is followed, until the bend is lost in rounding or the ends all but
// meet.
#include <algorithm>

#include <ravine/solvers/support/random.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/check/derivatives.hpp>
#include <ravine/testfuncs/check/probe.hpp>

namespace ravine::detail {
namespace {

/// The gradient's change is compared over these two widths, relative to x. The narrow one is still thousands
/// of roundings of x.
constexpr double wide_stretch = 1e-8, narrow_stretch = 1e-12;
/// A kink keeps this share of the change. The slope of |t|^p loses more as soon as p > 1.002.
constexpr double lasting_share = 0.99;

double largest_component(const Vector& v) { return v.lpNorm<Eigen::Infinity>(); }

struct Bracket {
  Bracket(const Function& f, const Probe& from, const Probe& to)
      : a(from), middle(f, (from.x + to.x) / 2), b(to) {}

  [[nodiscard]] bool finite() const {
    return a.finite() && middle.finite() && b.finite() && (a.g + middle.g + b.g).allFinite();
  }
  [[nodiscard]] double width() const {
    return largest_component((b.x - a.x).cwiseQuotient(a.x.cwiseAbs().cwiseMax(1)));
  }
  [[nodiscard]] double change() const { return largest_component(b.g - a.g); }
  [[nodiscard]] double bend() const { return largest_component(middle.g - (a.g + b.g) / 2); }
  /// How far the values at the ends lie from one within.
  [[nodiscard]] double spread(double f) const { return std::max(std::abs(a.f - f), std::abs(b.f - f)); }

  Probe a, middle, b;
};

/// Halves the bracket down to `width`. Gives up where the bend falls to `floor`, or f is not finite.
bool close_in(const Function& f, Bracket& at, double width, double floor) {
  while (at.finite() && at.bend() > floor) {
    if (at.width() <= width) return true;
    Bracket left(f, at.a, at.middle), right(f, at.middle, at.b);
    at = std::move(left.bend() >= right.bend() ? left : right);
  }
  return false;
}

std::optional<CheckResult> kink_between(const Function& f, const Probe& a, const Probe& b) {
  const Bracket whole(f, a, b);
  // A gradient moves in small steps if it is rounded to single precision, or has lost digits by cancellation,
  // and one that should be 0 may be all rounding.
  const double floor = 1e-6 * largest_component(a.g) + 1e-5 * whole.change() + 1e-12;
  Bracket at = whole;
  if (!close_in(f, at, wide_stretch, floor)) return std::nullopt;
  const Bracket wide = at;
  if (!close_in(f, at, narrow_stretch, floor)) return std::nullopt;
  // At a pole the gradient changes too, but f does not settle to within a hundredth, as it does at a cusp.
  const bool settles = wide.spread(at.middle.f) <= 0.01 * whole.spread(at.middle.f) + at.middle.noise();
  if (!settles || at.change() < lasting_share * wide.change()) return std::nullopt;
  Index i = 0;
  (at.b.g - at.a.g).cwiseAbs().maxCoeff(&i);
  return finding(concat("f has a kink, so it is not smooth: the gradient jumps from ", at.a.g[i], " to ",
                        at.b.g[i], " within a distance of ", (at.b.x - at.a.x).norm()),
                 at.middle.x, i + 1);
}

}  // namespace

CheckResult check_smoothness(const Function& f, const std::vector<Vector>& points,
                             const std::vector<Vector>& suspects) {
  Random random(3);
  for (const Vector& x : suspects) {
    // Halving never lands on the point itself, where the subgradient may be the mean of those to either side.
    const Vector d = 0.01 * random.normal(x.size()).cwiseProduct(x.cwiseAbs().cwiseMax(1));
    if (auto found = kink_between(f, {f, x - d}, {f, x + 2 * d})) {
      if (largest_component(found->point - x) <= narrow_stretch * std::max(1.0, largest_component(x)))
        found->point = x;
      return *found;
    }
  }
  constexpr int stretches = 20;  // so short that the bend of a curve seldom hides that of a kink
  for (std::size_t k = 0; k + 1 < points.size(); k += 2) {
    Probe a(f, points[k]);
    for (int i = 1; i <= stretches; ++i) {
      Probe b(f, points[k] + (points[k + 1] - points[k]) * i / stretches);
      if (auto found = kink_between(f, a, b)) return *found;
      a = std::move(b);
    }
  }
  return {.message =
              concat("the gradient shows no jump along ", suspects.size() + points.size() / 2, " lines")};
}

}  // namespace ravine::detail
