// The Rosen–Suzuki problem: a convex quadratic under three quadratic constraints, with the minimum −44 at
// (0, 1, 2, −1).
#include <ravine/testfuncs/core/entries.hpp>

namespace ravine::detail {
namespace {

/// Σ aᵢxᵢ² + bᵀx + c.
Function quadratic(const Vector& a, const Vector& b, double c) {
  return [=](const Vector& x, Vector& g) {
    g = 2 * a.cwiseProduct(x) + b;
    return a.dot(x.cwiseAbs2()) + b.dot(x) + c;
  };
}

Problem constrained(Index /*n*/, const Arguments& /*arguments*/) {
  return {.f = quadratic(Vector{{1, 1, 2, 1}}, Vector{{-5, -5, -21, 7}}, 0),
          .x0 = Vector::Zero(4),
          .convex = true,
          .constraints = {quadratic(Vector{{1, 1, 1, 1}}, Vector{{1, -1, 1, -1}}, -8),
                          quadratic(Vector{{1, 2, 1, 2}}, Vector{{-1, 0, 0, -1}}, -10),
                          quadratic(Vector{{1, 1, 1, 0}}, Vector{{2, -1, 0, -1}}, -5)},
          .radius = 5,
          .f_star = -44,
          .x_star = Vector{{0, 1, 2, -1}}};
}

}  // namespace

void add_rosen_suzuki(FunctionRegistry& registry) {
  registry.add({.name = "rosen-suzuki-constrained",
                .summary = "a convex quadratic under three quadratic constraints",
                .source = "Lukšan and Vlček (2000), with the constraints kept apart",
                .n = 4,
                .fixed = true,
                .make = constrained});
}

}  // namespace ravine::detail
