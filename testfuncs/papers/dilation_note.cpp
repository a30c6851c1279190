// The functions of the note on the first trials of space dilation. It gives no start for the last two, which
// have their customary ones.
#include <ravine/testfuncs/core/entries.hpp>
#include <ravine/testfuncs/core/families.hpp>
#include <ravine/testfuncs/core/small.hpp>

namespace ravine::detail {
namespace {

constexpr const char* note = "the note on the first trials of space dilation";

auto square_cube(const Variables<2>& x) { return std::array{sq(x[0]) + pow(abs(x[1]), 3)}; }

void square_cube_hessian(const Vector& x, Matrix& H) { H.diagonal() << 2, 6 * std::abs(x[1]); }

auto two_quadratics(const Variables<2>& x) {
  return std::array{sq(x[0]) + sq(x[1]), 10 * (sq(x[0] - 1) + sq(x[1]))};
}

auto quadratic_6(const Variables<6>& x) {
  return std::array{sq(x[0]) + 10 * sq(x[1]) + 30 * sq(x[2]) + 50 * sq(x[3]) + 90 * sq(x[4]) +
                    100 * sq(x[5])};
}

void quadratic_6_hessian(const Vector& /*x*/, Matrix& H) { H.diagonal() << 2, 20, 60, 100, 180, 200; }

auto system_3x3(const Variables<3>& x) {
  return std::array{x[0] + x[1] + x[2] - 1, 0.5 * sq(x[0]) + 0.2 * pow(x[1], 3) - 0.5 * x[2] + 0.5,
                    x[0] + x[1] + 0.5 * sq(x[2]) - 0.5};
}

/// A conjecture of what example 5 was run on; see docs/reproduction.md. It has the same two roots.
auto corrected_system_3x3(const Variables<3>& x) {
  auto equations = system_3x3(x);
  equations[1] = 0.5 * sq(x[0]) + 0.2 * pow(x[1], 3) + 0.5 * sq(x[2]) - x[2] + 0.5;
  return equations;
}

/// The print has lost the square of the first term.
auto cliff(const Variables<2>& x) {
  return std::array{sq((x[0] - 3) / 100) - (x[1] - x[0]) + exp(20 * (x[1] - x[0]))};
}

void cliff_hessian(const Vector& x, Matrix& H) {
  const double wall = 400 * std::exp(20 * (x[1] - x[0]));
  H << 2e-4 + wall, -wall, -wall, wall;
}

auto powell_singular(const Variables<4>& x) {
  return std::array{sq(x[0] + 10 * x[1]) + 5 * sq(x[2] - x[3]) + pow(x[1] - 2 * x[2], 4) +
                    10 * pow(x[0] - x[3], 4)};
}

void powell_singular_hessian(const Vector& x, Matrix& H) {
  const Matrix A{{1, 10, 0, 0}, {0, 0, 1, -1}, {0, 1, -2, 0}, {1, 0, 0, -1}};  // the four brackets
  const Vector t = A * x;
  H = A.transpose() * Vector{{2, 10, 12 * square(t[2]), 120 * square(t[3])}}.asDiagonal() * A;
}

Problem system_merit(Index /*n*/, const Arguments& arguments) {
  const bool corrected = arguments.has("form") && arguments.choice<bool>("form", {"printed", "corrected"});
  Problem problem = merit_of(corrected ? pieces_of(corrected_system_3x3) : pieces_of(system_3x3), 3,
                             Vector{{0.2, 0.2, 0.5}}, read_merit(arguments));
  problem.f_star = 0;
  problem.x_star = Vector{{0, 0, 1}};
  return problem;
}

}  // namespace

void add_dilation_note(FunctionRegistry& registry) {
  const double t = std::sqrt(10) / (1 + std::sqrt(10));
  const double ln_20 = std::log(20);
  const auto add = [&](const Facts& facts, auto formula) { add_small(registry, "papers", facts, formula); };
  add({"square-cube", "x1^2 + |x2|^3", note, {1, 1}, true, 0, {0, 0}, square_cube_hessian}, square_cube);
  add({"two-quadratics", "the larger of two quadratics", note, {0, 1}, true, t * t, {t, 0}}, two_quadratics);
  add({"quadratic-6",
       "a diagonal quadratic with condition number 100",
       note,
       {1, 1, 1, 1, 1, 1},
       true,
       0,
       {0, 0, 0, 0, 0, 0},
       quadratic_6_hessian},
      quadratic_6);
  registry.add({.name = "system-3x3",
                .summary = "three equations, with roots at (0, 0, 1) and (2.5, -2.5, 1)",
                .source = note,
                .parameters = {merit_parameter(),
                               {"form", "",
                                "printed (if unset), or corrected: a conjecture about the second equation"}},
                .sets = {"papers"},
                .n = 3,
                .fixed = true,
                .make = system_merit});
  add({"cliff",
       "a shallow valley beside an exponential wall",
       note,
       {0, 1},
       true,
       (1 + ln_20) / 20,
       {3, 3 - ln_20 / 20},
       cliff_hessian},
      cliff);
  add({"powell-singular",
       "a quartic whose Hessian is singular at the minimum",
       note,
       {3, -1, 0, 1},
       true,
       0,
       {0, 0, 0, 0},
       powell_singular_hessian},
      powell_singular);
}

}  // namespace ravine::detail
