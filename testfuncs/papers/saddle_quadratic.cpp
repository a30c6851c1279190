// A strongly convex-concave quadratic. With d = z − (1, …, 1), and k = ⌈n/2⌉ variables to minimise over,
//
//     L = ½ Σ_{i≤k} i dᵢ² − ½ Σ_{j≤n−k} j d²_{k+j} + coupling · Σ_{j≤n−k} dⱼ d_{k+j}.
//
// Its saddle point is (1, …, 1), where L = 0.
#include <cmath>

#include <ravine/testfuncs/core/entries.hpp>
#include <ravine/testfuncs/core/families.hpp>

namespace ravine::detail {
namespace {

Problem saddle(Index n, const Arguments& arguments) {
  const Index k = (n + 1) / 2;
  const auto L = [n, k, coupling = arguments.number("coupling")](const Vector& z, Vector& g) {
    for (Index i = 0; i < k; ++i) g[i] = static_cast<double>(i + 1) * (z[i] - 1);
    for (Index j = 0; j < n - k; ++j) {
      g[j] += coupling * (z[k + j] - 1);
      g[k + j] = coupling * (z[j] - 1) - static_cast<double>(j + 1) * (z[k + j] - 1);
    }
    return (g.array() * (z.array() - 1)).sum() / 2;
  };
  return {.f = L,
          .x0 = Vector::Zero(n),
          .convex = true,
          .minimize_first = k,
          .radius = std::sqrt(2.0 * static_cast<double>(n)),
          .f_star = 0,
          .x_star = Vector::Ones(n)};
}

}  // namespace

void add_saddle_quadratic(FunctionRegistry& registry) {
  registry.add({.name = "saddle-quadratic",
                .summary = "a convex-concave quadratic, minimised over the first half of the variables",
                .source = "ravine",
                .parameters = {{"coupling", "2", "the weight of the bilinear term"}},
                .sets = {"papers"},
                .n = 4,
                .least_n = 2,
                .make = saddle});
}

}  // namespace ravine::detail
