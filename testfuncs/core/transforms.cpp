#include <memory>
#include <numeric>

#include <ravine/solvers/core/numbers.hpp>
#include <ravine/solvers/core/random.hpp>
#include <ravine/solvers/core/validate.hpp>
#include <ravine/solvers/quadratic.hpp>
#include <ravine/testfuncs/transforms.hpp>

namespace ravine {
namespace {

using detail::Random;

std::shared_ptr<const BallQuadratic> turn_ball(const BallQuadratic& ball, const Matrix& Q) {
  Matrix product = Q;
  Vector column;
  for (Index j = 0; j < Q.cols(); ++j) {
    ball.model.multiply(Q.col(j), column);
    product.col(j) = column;
  }
  product = Q.transpose() * product;
  const QuadraticModel model(Matrix(product.selfadjointView<Eigen::Lower>()), Q.transpose() * ball.model.g());
  return std::make_shared<const BallQuadratic>(BallQuadratic{model, ball.radius});
}

/// The problem in new variables x, where the old ones are Qx. Q is a matrix or a permutation.
template <class Orthogonal>
Problem substitute(Problem problem, Orthogonal map) {
  const auto Q = std::make_shared<const Orthogonal>(std::move(map));
  const auto compose = [&](Function& function) {
    function = [Q, inner = std::move(function), y = Vector(problem.n()), h = Vector(problem.n())](
                   const Vector& x, Vector& g) mutable {
      y.noalias() = *Q * x;
      h.setZero();
      const double value = inner(y, h);
      g.noalias() = Q->transpose() * h;
      return value;
    };
  };
  compose(problem.f);
  for (Function& constraint : problem.constraints) compose(constraint);
  if (problem.active_gradients) {
    problem.active_gradients = [Q, inner = std::move(problem.active_gradients)](const Vector& x,
                                                                                double tolerance) {
      std::vector<Vector> G = inner(*Q * x, tolerance);
      for (Vector& g : G) g = Q->transpose() * g;
      return G;
    };
  }
  if (problem.least_gradient) {
    problem.least_gradient = [Q, inner = std::move(problem.least_gradient)](const Vector& x, double tolerance,
                                                                            const Vector& v) -> Vector {
      return Q->transpose() * inner(*Q * x, tolerance, *Q * v);
    };
  }
  if (problem.hessian) {
    problem.hessian = [Q, inner = std::move(problem.hessian)](const Vector& x, Matrix& H) {
      inner(*Q * x, H);
      H = Q->transpose() * H * *Q;
    };
  }
  if (problem.ball) problem.ball = turn_ball(*problem.ball, Matrix(*Q));
  if (problem.scaling.size() > 0) problem.scaling = Q->transpose() * problem.scaling * *Q;
  problem.names.clear();
  problem.x0 = Q->transpose() * problem.x0;
  if (problem.x_star) problem.x_star = Vector(Q->transpose() * *problem.x_star);
  return problem;
}

/// Turns the identity into a uniformly random orthogonal matrix, as a product of reflections of growing size.
void randomise(Eigen::Ref<Matrix> Q, Random& random) {
  for (Index k = 1; k <= Q.rows(); ++k) {
    Vector v = random.normal(k).normalized();
    const double side = v[0] < 0 ? -1 : 1;
    v[0] += side;
    v.normalize();
    auto corner = Q.bottomRightCorner(k, k);
    corner(0, 0) = -side;
    for (Index j = 0; j < k; ++j) corner.col(j) -= 2 * v.dot(corner.col(j)) * v;
  }
}

}  // namespace

Problem rotated(Problem problem, std::uint64_t seed) {
  const Index n = problem.n();
  const Index k = problem.minimize_first;
  detail::require_matrices(n, 2);  // Q, and the matrix of a method
  Random random(seed);
  Matrix Q = Matrix::Identity(n, n);
  randomise(Q.topLeftCorner(k, k), random);
  randomise(Q.bottomRightCorner(n - k, n - k), random);
  return substitute(std::move(problem), std::move(Q));
}

Problem with_seeded_start(Problem problem, std::uint64_t seed) {
  Random random(seed);
  Vector x = problem.x0;
  for (double& component : x) component += random.uniform(-1, 1) * std::max(1.0, std::abs(component));
  problem.start_at(x);
  return problem;
}

Problem perturbed(Problem problem, std::uint64_t seed) {
  Random random(seed);
  const auto nudge = [&](double& value) {
    value *= 1 + static_cast<double>(random.below(9) - 4) * detail::machine_eps;
  };
  if (problem.radius) nudge(*problem.radius);
  for (double& component : problem.x0) nudge(component);

  Eigen::PermutationMatrix<Eigen::Dynamic> permutation(problem.n());
  permutation.setIdentity();
  for (Index i = 1; i < problem.n(); ++i) {
    const Index first = i < problem.minimize_first ? 0 : problem.minimize_first;
    permutation.applyTranspositionOnTheRight(i, first + random.below(i - first + 1));
  }
  return substitute(std::move(problem), std::move(permutation));
}

}  // namespace ravine
