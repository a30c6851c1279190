// A linear programme of many blocks and a few linking constraints:
//
//     minimise Σ cₖᵀxₖ   subject to Σ Aₖxₖ ≤ b,   where each xₖ ≥ 0 sums to 1.
//
// At prices u ≥ 0 for the links the blocks fall apart, and ψ(u) = Σ min(cₖ + Aₖᵀu) − bᵀu is a lower bound.
// Its maximum is the programme's optimum: a nonsmooth problem with as few variables as there are links, which
// suits emshor.
#include <iostream>

#include <ravine/solvers/ellipsoid.hpp>

using ravine::Index, ravine::Matrix, ravine::Vector;

int main() {
  constexpr Index blocks = 2000, plans = 5, links = 3;
  const Matrix c = Matrix::Random(plans, blocks);
  const Matrix A = Matrix::Random(links, plans * blocks).array() + 1;
  // The cheapest plan of every block at these prices: returns their cost, and adds up what they use.
  const auto respond = [&](const Vector& u, Vector& used) {
    double cost = 0;
    used.setZero(links);
    for (Index k = 0, plan = 0; k < blocks; ++k) {
      (c.col(k) + A.middleCols(plans * k, plans).transpose() * u).minCoeff(&plan);
      cost += c(plan, k);
      used += A.col(plans * k + plan);
    }
    return cost;
  };
  // Supplies that one response uses up exactly make that response optimal, so the answer is known.
  Vector b;
  const double optimum = respond(Vector{{0.5, 1, 2}}, b);

  const auto minus_psi = [&](const Vector& u, Vector& g) {
    const double cost = respond(u, g);
    g = b - g;
    return u.dot(g) - cost;
  };
  const auto no_negative_price = [](const Vector& u, Vector& g) {
    Index i = 0;
    const double least = u.minCoeff(&i);
    g[i] = -1;
    return -least;
  };
  const ravine::Result result = ravine::emshor(
      {.f = minus_psi, .x0 = Vector::Ones(links), .convex = true, .constraints = {no_negative_price}});
  std::cout << to_string(result.status) << ": the optimum is " << -result.f << " at the prices "
            << result.x.transpose() << '\n';
  return result.success() && std::abs(result.f + optimum) <= 1e-6 ? 0 : 1;
}
