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

/// The proximal steps of the convex bundle method without constraints. It keeps every cut.
struct Bundle {
  Bundle(const Vector& x0, double f0, const Vector& g)
      : space(x0.size()), x(x0), f(f0), t(std::max(1.0, x0.norm()) / g.norm()), G(g), e(Vector::Zero(1)) {}

  /// The λ of the simplex that minimises ½·size·‖BᵀGλ‖² + eᵀλ, by moving weight between two cuts at a time.
  [[nodiscard]] Vector weights(double size) const {
    const Matrix U = space.B.transpose() * G, K = size * U.transpose() * U;
    Vector lambda = Vector::Unit(e.size(), 0);
    for (int move = 0; move < 100000; ++move) {
      const Vector slopes = K * lambda + e;
      Index to = 0, from = 0;
      const double gain = (lambda.array() > 0).select(slopes, -1e300).maxCoeff(&from) - slopes.minCoeff(&to);
      if (gain <= 1e-14 * K.diagonal().dot(lambda)) break;
      const double amount = std::min(lambda[from], gain / (K(to, to) + K(from, from) - 2 * K(to, from)));
      lambda[to] += amount;
      lambda[from] -= amount;
    }
    return lambda;
  }

  [[nodiscard]] Vector step(double size) const {
    return -size * space.B * (space.B.transpose() * (G * weights(size)));
  }

  /// Takes the step of this size, at whose end the function has the value f_new and the subgradient g.
  void take(double size, double f_new, const Vector& g, double alpha) {
    const Vector d = step(size), aggregate = G * weights(size);
    const double rho = (f - f_new) / (e - G.transpose() * d).minCoeff();
    if (rho > 0.5) {
      t = size / (2 * std::max(1 - rho, 0.05));
    } else {
      space.transform(g - aggregate);
      space.dilate(1 / alpha);
    }
    G = (Matrix(G.rows(), G.cols() + 1) << G, g).finished();
    e = (Vector(e.size() + 1) << e, f - f_new + g.dot(d)).finished();
    if (rho < 0.05) return;
    e += Vector::Constant(e.size(), f_new - f) - G.transpose() * d;
    x += d;
    f = f_new;
  }

  Dilation space;
  Vector x;  ///< the centre
  double f, t;
  Matrix G;
  Vector e;  ///< the errors of the cuts at the centre
};

}  // namespace textbook
}  // namespace ravine
