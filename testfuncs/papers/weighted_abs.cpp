// The ravines of the ellipsoid papers: f = Σ tᵢ|xᵢ − 1|, from 0, with the minimum 0 at (1, …, 1).
#include <cmath>

#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/pairs.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/core/entries.hpp>
#include <ravine/testfuncs/core/families.hpp>
#include <ravine/testfuncs/core/sum.hpp>

namespace ravine::detail {
namespace {

Problem weighted_abs(const Vector& t) {
  const Index n = t.size();
  const auto f = [t](const Vector& x, Vector& g) {
    g.resize(t.size());
    return sum_in_pairs(t.size(), [t = t.data(), x = x.data(), g = g.data()](auto at) {
      const auto offset = (at(x) - 1).eval(), weight = at(t).eval();
      // The sign without a branch: x − 1 is 0 or at least 1e-16 in size, so the product is 0 or infinite.
      at(g) = (offset * 1e300 * 1e300).min(weight).max(-weight);
      return (weight * offset.abs()).eval();
    });
  };
  const auto least = [t](const Vector& x, double tolerance, const Vector& v) -> Vector {
    return Vector::NullaryExpr(t.size(), [&](Index i) {
      const bool kink = 2 * t[i] * std::abs(x[i] - 1) <= tolerance;
      return t[i] * sign(kink ? -v[i] : x[i] - 1);
    });
  };
  Problem problem{.f = f,
                  .x0 = Vector::Zero(n),
                  .convex = true,
                  .radius = std::sqrt(2.0 * static_cast<double>(n)),
                  .f_star = 0,
                  .x_star = Vector::Ones(n),
                  .least_gradient = least};
  set_terms(problem, n, [t](const Vector& x, TermWriter& out) {
    for (Index i = 0; i < t.size(); ++i) {
      out.slope(i, t[i] * sign(x[i] - 1));
      out.value(t[i] * std::abs(x[i] - 1));
    }
  });
  return problem;
}

Problem linear(Index n, const Arguments& arguments) {
  const double first = arguments.number("first");
  if (first < 0) arguments.reject("first", "0 or more");
  return weighted_abs(Vector::NullaryExpr(n, [&](Index i) { return first + static_cast<double>(i); }));
}

Problem geometric(Index n, double ratio) {
  const Vector t = Vector::NullaryExpr(n, [&](Index i) { return std::pow(ratio, i); });
  if (!std::isfinite(t.sum())) refuse("n = ", n, " is too large: the weight ", ratio, "^(n-1) overflows");
  return weighted_abs(t);
}

}  // namespace

void add_weighted_abs(FunctionRegistry& registry) {
  registry.add({.name = "abs-linear",
                .summary = "sum of i |x_i - 1|",
                .source = "Izmailov, Stetsyuk and Fischer (2019)",
                .parameters = {{"first", "1", "the first weight; 0 leaves x_1 free"}},
                .sets = {"papers"},
                .make = linear});
  registry.add({.name = "abs-pow2",
                .summary = "sum of 2^(i-1) |x_i - 1|, a steep ravine",
                .source = "Izmailov, Stetsyuk and Fischer (2019)",
                .sets = {"papers"},
                .make = [](Index n, const Arguments&) { return geometric(n, 2); }});
  registry.add({.name = "abs-geometric",
                .summary = "sum of ratio^(i-1) |x_i - 1|",
                .source = "Stetsyuk and co-authors, preprint 19-07",
                .parameters = {{"ratio", "5/6", "the ratio of neighbouring weights"}},
                .sets = {"papers"},
                .make = [](Index n, const Arguments& arguments) {
                  if (arguments.number("ratio") <= 0) arguments.reject("ratio", "positive");
                  return geometric(n, arguments.number("ratio"));
                }});
}

}  // namespace ravine::detail
