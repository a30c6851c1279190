// Plain Eigen versions of the methods, straight from the formulas. The tests take them as the reference, and
// the benchmarks as the baseline.
#pragma once

#include <cmath>

#include <ravine/solvers/problem.hpp>

namespace ravine::textbook {

/// The dilation kernel as three passes over B.
struct Dilation {
  explicit Dilation(Index n) : B(Matrix::Identity(n, n)), xi(n), direction(n), scaled(n) {}

  double transform(const Vector& g) {
    xi.noalias() = B.transpose() * g;
    const double norm = xi.norm();
    xi /= norm;
    direction.noalias() = B * xi;
    return norm;
  }

  void dilate(double beta) {
    scaled = (beta - 1) * direction;
    B.noalias() += scaled * xi.transpose();
  }

  Matrix B;
  Vector xi, direction, scaled;
};

struct Answer {
  Count iterations;
  double f;
};

inline Answer emshor(const Problem& problem, double r, double eps, Count max_iterations) {
  const auto n = static_cast<double>(problem.n());
  const double beta = std::sqrt((n - 1) / (n + 1));
  const double growth = n / std::sqrt(n * n - 1);
  Dilation space(problem.n());
  Vector x = problem.x0;
  Vector g(problem.n());
  for (Count k = 0;; ++k) {
    const double f = problem.f(x, g);
    if (r * space.transform(g) < eps || k == max_iterations) return {k, f};
    x -= r / (n + 1) * space.direction;
    space.dilate(beta);
    r *= growth;
  }
}

}  // namespace ravine::textbook
