#include <cmath>

#include <ravine/solvers/r_algorithm/line_search.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {

std::optional<Ending> LineSearch::step(Point& here, double tolerance) {
  const double d_norm = space_.d().blueNorm();
  low_ = {here, 0, -space_.slope(), mu_ == 0 ? space_.slope() : 1 - mu_};
  for (double h = length_ / d_norm; !is_beyond(here.x, h, tolerance); h *= 4) {
    if (h * d_norm >= farthest) return unbounded(low_.f);
  }

  const Trial* end = nullptr;
  double earlier_width = infinity;
  for (int k = 0; end == nullptr; ++k) {
    const double width = high_.h - low_.h;
    const bool turned = high_.excess <= 0;
    const bool closed = width <= machine_eps * high_.h || low_.x == high_.x || k > 2500;
    if (turned && std::abs(high_.f - low_.tangent(high_.h)) <= tolerance) {
      end = &high_;
    } else if (closed || (turned && std::abs(low_.f - high_.tangent(low_.h)) <= tolerance)) {
      end = &low_;
    } else {
      // Every third trial bisects, unless the two before it did as well as bisection would have.
      const bool slow = k % 3 == 2 && width > earlier_width / 4;
      if (k % 3 == 0) earlier_width = width;
      const double h = turned && !slow ? between() : not_a_number;
      is_beyond(here.x, h > low_.h && h < high_.h ? h : low_.h + width / 2, tolerance);
    }
  }
  if (!std::isfinite(high_.f))
    return Ending{Status::not_finite, "f falls right up to where it is not finite"};
  length_ = std::max(end->h * d_norm, length_ / 16);
  here.x = end->x;
  here.f = end->f;
  here.g = high_.g;
  return std::nullopt;
}

/// Evaluates at step h, and makes that the lower or the upper end of the bracket.
bool LineSearch::is_beyond(const Vector& from, double h, double tolerance) {
  trial_.h = h;
  trial_.x = from - h * space_.d();
  trial_.f = run_.evaluate(trial_.x, trial_.g);
  trial_.slope = -space_.d().dot(trial_.g);
  trial_.excess = mu_ == 0 ? -trial_.slope : space_.cosine(trial_.g) - mu_;
  if (!std::isfinite(trial_.f + trial_.slope)) trial_.f = trial_.excess = infinity;
  const bool beyond = trial_.excess <= 0 || trial_.f > low_.f + tolerance;
  std::swap(trial_, beyond ? high_ : low_);
  return beyond;
}

// The two tangents cross at a kink between linear pieces. On a parabola they cross halfway, and the secant is
// better.
double LineSearch::between() const {
  const double width = high_.h - low_.h;
  const double crossing = (high_.tangent(low_.h) - low_.f) / (low_.slope - high_.slope) / width;
  const double secant = std::clamp(low_.excess / (low_.excess - high_.excess), 1e-3, 1 - 1e-3);
  return low_.h + width * (std::abs(crossing - 0.5) < 0.02 ? secant : crossing);
}

}  // namespace ravine::detail
