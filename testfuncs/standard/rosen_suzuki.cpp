// The Rosen–Suzuki problem: a convex quadratic under three quadratic constraints, with the minimum −44 at
// (0, 1, 2, −1). It is registered as it stands, and as an exact penalty.
#include <ravine/testfuncs/core/entries.hpp>
#include <ravine/testfuncs/core/families.hpp>
#include <ravine/testfuncs/core/small.hpp>

namespace ravine::detail {
namespace {

auto objective_and_constraints(const Variables<4>& x) {
  const auto& [a, b, c, d] = x;
  return std::array{sq(a) + sq(b) + 2 * sq(c) + sq(d) - 5 * a - 5 * b - 21 * c + 7 * d,
                    sq(a) + sq(b) + sq(c) + sq(d) + a - b + c - d - 8,
                    sq(a) + 2 * sq(b) + sq(c) + 2 * sq(d) - a - d - 10,
                    sq(a) + sq(b) + sq(c) + 2 * a - b - d - 5};
}

auto penalised(const Variables<4>& x) {
  const auto [p, c1, c2, c3] = objective_and_constraints(x);
  return std::array{p, p + 10 * c1, p + 10 * c2, p + 10 * c3};
}

template <std::size_t k>
Function part() {
  const auto formula = [](const Variables<4>& x) { return std::array{objective_and_constraints(x)[k]}; };
  return maximum_of(pieces_of(+formula), 1, Vector::Zero(4)).f;
}

Problem constrained(Index n, const Arguments& /*arguments*/) {
  return {.f = part<0>(),
          .x0 = Vector::Zero(n),
          .convex = true,
          .constraints = {part<1>(), part<2>(), part<3>()},
          .radius = 5,
          .f_star = -44,
          .x_star = Vector{{0, 1, 2, -1}}};
}

}  // namespace

void add_rosen_suzuki(FunctionRegistry& registry) {
  registry.add({.name = "rosen-suzuki-constrained",
                .summary = "a convex quadratic under three quadratic constraints",
                .source = luksan_vlcek,
                .sets = {"papers"},
                .n = 4,
                .fixed = true,
                .make = constrained});
  add_small(registry, "standard",
            {"rosen-suzuki",
             "a convex quadratic with three quadratic penalties",
             luksan_vlcek,
             {0, 0, 0, 0},
             true,
             -44,
             {0, 1, 2, -1}},
            penalised);
}

}  // namespace ravine::detail
