// Plain Eigen versions of the methods, straight from the formulas. The tests take them as the reference, and
// the benchmarks as the baseline.
#pragma once

#include <cmath>

#include <Eigen/Core>

namespace ravine {

using Eigen::Index;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

namespace textbook {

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
  Index iterations;
  double f;
};

template <class Space = Dilation>
Answer emshor(const auto& function, Vector x, double r, double eps, Index max_iterations) {
  const auto n = static_cast<double>(x.size());
  const double beta = std::sqrt((n - 1) / (n + 1));
  const double growth = n / std::sqrt(n * n - 1);
  Space space(x.size());
  Vector g(x.size());
  for (Index k = 0;; ++k) {
    const double f = function(x, g);
    if (r * space.transform(g) < eps || k == max_iterations) return {k, f};
    x -= r / (n + 1) * space.direction;
    space.dilate(beta);
    r *= growth;
  }
}

/// With h0 = 1, q1 = 1, q2 = 1.1 and nh = 3. Five products with B make an iteration.
Answer r_alpha(const auto& function, Vector x, double alpha, Index iterations) {
  Dilation space(x.size());
  Vector g(x.size()), next(x.size());
  double f = function(x, g);
  double h = 1;
  for (Index k = 0; k < iterations; ++k) {
    space.transform(g);
    for (int steps = 1; steps == 1 || space.direction.dot(next) > 0; ++steps) {
      x -= h * space.direction;
      f = function(x, next);
      if (steps % 3 == 0) h *= 1.1;
    }
    g = next - g;
    space.transform(g);
    space.dilate(1 / alpha);
    g.swap(next);
  }
  return {iterations, f};
}

}  // namespace textbook
}  // namespace ravine
