#include "support/planted.hpp"

#include <cmath>
#include <utility>

#include <ravine/solvers/constraints.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/random.hpp>

namespace ravine::test {
namespace {

using detail::infinity;
using detail::Random;

Matrix normal_rows(Random& random, Index rows, Index columns) {
  Matrix A(rows, columns);
  for (auto row : A.rowwise()) row = random.normal(columns);
  return A;
}

/// A convex function of r whose least value is 0, at r = 0.
double outer(Index kind, const Vector& r, Vector& slope) {
  Index top = 0;
  const double largest = r.cwiseAbs().maxCoeff(&top);
  if (kind == 0) {
    slope = r.cwiseSign();
    return r.lpNorm<1>();
  }
  if (kind == 1) {
    slope = detail::sign(r[top]) * Vector::Unit(r.size(), top);
    return largest;
  }
  if (kind == 2) {
    slope = 2 * r;
    return r.squaredNorm();
  }
  if (kind == 3) {
    slope = r.normalized();
    return r.norm();
  }
  const Vector up = (r.array() - largest).exp(), down = (-r.array() - largest).exp();
  slope = (up - down) / (up + down).sum();
  return largest + std::log((up + down).mean() / 2);
}

/// Whole numbers from −most to most, not all 0.
Vector whole_numbers(Random& random, Index n, Index most) {
  const Vector v =
      Vector::NullaryExpr(n, [&] { return static_cast<double>(random.below(2 * most + 1) - most); });
  return v.isZero(0) ? whole_numbers(random, n, most) : v;
}

/// A whole multiple of the part of a that is at right angles to the ray.
Vector across(const Vector& ray, const Vector& a) {
  return a.dot(ray) == 0 ? a : Vector(ray.squaredNorm() * a - a.dot(ray) * ray);
}

/// aᵀx ≤ limit, or = limit, as a formula would give it.
Function row_of(const Vector& a, double limit, bool equality) {
  Index i = 0;
  if (a.cwiseAbs().maxCoeff(&i) < a.lpNorm<1>()) return LinearRow{a, equality ? limit : -infinity, limit};
  const double bound = limit / a[i];
  return Bound{i, equality || a[i] < 0 ? bound : -infinity, equality || a[i] > 0 ? bound : infinity};
}

}  // namespace

Planted planted_convex(int seed) {
  Random random(seed);
  const auto sometimes = [&](double low, double high) {
    return random.below(3) == 0 ? std::pow(10, random.uniform(low, high)) : 1;
  };
  const Index n = 1 + random.below(10), kind = random.below(5);
  const Index rank = random.below(3) == 0 ? 1 + random.below(n) : n;
  Matrix A = normal_rows(random, rank < n ? rank : n + random.below(2 * n), n);
  const double condition = sometimes(0, 4);
  for (auto row : A.rowwise()) row *= std::pow(condition, random.uniform(-1, 0));
  const double scale = std::array{1.0, 1e8, 1e-8}.at(random.below(3));
  const Vector x_star = sometimes(0, 8) * random.normal(n);
  const double f_star = scale * (sometimes(0, 4) - 1);
  const Vector x0 = random.below(2) == 0 ? Vector(x_star + random.normal(n)) : Vector::Zero(n);

  const auto gap = [=](const Vector& x) {
    Vector slope;
    return scale * outer(kind, A * (x - x_star), slope);
  };
  const auto f = [=](const Vector& x, Vector& g) {
    Vector slope;
    const double value = outer(kind, A * (x - x_star), slope);
    g = scale * (A.transpose() * slope);
    return f_star + scale * value;
  };
  return {{.f = f, .x0 = x0, .convex = true}, f_star, random.below(4) == 0 ? 1e-6 : 1e-6 * scale, gap};
}

// The gradient at x* is made a negative combination of the active rows, which is the condition of Karush,
// Kuhn and Tucker.
Planted planted_programme(int seed, bool infeasible) {
  Random random(seed);
  const Index n = 1 + random.below(8);
  const Vector x_star = 3 * random.normal(n);
  Problem problem{.x0 = 3 * random.normal(n), .convex = true, .smooth = true};
  Vector c = Vector::Zero(n), sum = c;  // the sum of the active rows
  const auto activate = [&](const Vector& a) {
    if (random.below(3) > 0) c -= random.uniform(0, 2) * a;
    sum += a;
  };
  for (Index i = 0; i < n; ++i) {
    const bool active = random.below(4) == 0;
    if (active) activate(Vector::Unit(n, i));
    problem.constraints.emplace_back(
        Bound{i, x_star[i] - 10, x_star[i] + (active ? 0 : random.uniform(0.1, 5))});
  }
  for (Index k = random.below(2 * n + 1); k >= 0; --k) {
    const Vector a = random.normal(n);
    const Index kind = random.below(6);  // an equality, an active row twice as often, or a slack one
    const double limit = a.dot(x_star) + (kind <= 2 ? 0 : random.uniform(0.1, 3));
    if (kind <= 2) activate(a);
    problem.constraints.emplace_back(LinearRow{a, kind == 0 ? limit : -infinity, limit});
    if (kind == 0 && random.below(2) == 0)
      problem.constraints.emplace_back(LinearRow{0.3 * a, 0.3 * limit, 0.3 * limit});
  }
  if (infeasible) problem.constraints.emplace_back(LinearRow{sum, sum.dot(x_star) + 0.01, infinity});

  const Matrix R = normal_rows(random, random.below(2) * random.below(n + 1), n);
  problem.f = [=](const Vector& x, Vector& g) {
    const Vector r = R * (x - x_star);
    g = c + 2 * R.transpose() * r;
    return c.dot(x - x_star) + r.squaredNorm();
  };
  const auto gap = [f = problem.f](const Vector& x) {
    Vector g;
    return f(x, g);
  };
  return {problem, 0, 1e-6, gap};
}

// It is made in variables y with whole numbers, where the ray is exact, and then x = y/units.
Planted planted_ray(int seed, bool unbounded) {
  Random random(seed);
  const bool unlike = random.below(2) == 0;
  const auto power = [&](Index most) { return unlike ? std::pow(10, random.below(most + 1)) : 1; };
  const Index n = 2 + random.below(5);
  const Vector units = Vector::NullaryExpr(n, [&] { return power(6); }) / power(3);
  Vector ray = random.below(4) > 0 ? whole_numbers(random, n, 2) : Vector::Zero(n);
  if (unbounded && ray.isZero(0)) ray[0] = 1;
  const double size = std::pow(10, random.below(4));
  const Vector y_star = size * whole_numbers(random, n, 5);

  Problem problem{.x0 = Vector::Zero(n), .convex = true, .smooth = true};
  Vector c = Vector::Zero(n), last = c;
  for (Index k = random.below(2 * n); k >= 0; --k) {
    Vector a = whole_numbers(random, n, 3);
    if (random.below(4) == 0) a = (a.sum() < 0 ? -1 : 1) * Vector::Unit(n, random.below(n));
    if (random.below(6) == 0) a = random.below(2) == 0 ? last : Vector(-c);
    const Index kind = random.below(8);  // an equality, 3 rows with a multiplier, 1 without, and 3 slack ones
    a = kind <= 3 ? across(ray, a) : Vector((a.dot(ray) > 0 ? -1 : 1) * a);
    if (a.isZero(0)) continue;
    if (kind <= 3) c -= static_cast<double>(1 + random.below(3)) * a;
    const double limit = a.dot(y_star) + (kind <= 4 ? 0 : size * static_cast<double>(1 + random.below(5)));
    const double scale = power(6) / power(3);
    problem.constraints.push_back(row_of(scale * a.cwiseProduct(units), scale * limit, kind == 0));
    last = a;
  }

  if (unbounded) c -= ray;

  Matrix R(random.below(3) == 0 ? 1 + random.below(n) : 0, n);
  for (auto row : R.rowwise()) row = across(ray, whole_numbers(random, n, 3));
  problem.f = [=](const Vector& x, Vector& g) {
    const Vector y = x.cwiseProduct(units), r = R * (y - y_star);
    g = (c + 2 / size * R.transpose() * r).cwiseProduct(units);
    return c.dot(y) + r.squaredNorm() / size;
  };
  const auto gap = [=](const Vector& x) {
    using Wide = long double;
    const Eigen::VectorX<Wide> d = x.cast<Wide>().cwiseProduct(units.cast<Wide>()) - y_star.cast<Wide>();
    return static_cast<double>(c.cast<Wide>().dot(d) + (R.cast<Wide>() * d).squaredNorm() / size);
  };
  return {problem, unbounded ? -infinity : c.dot(y_star), 1e-6, gap, size * units.cwiseInverse()};
}

// Each term has a chosen subgradient at x*. The linear term and the multipliers of the bounds cancel their
// sum.
Planted planted_sum(int seed) {
  Random random(seed);
  const Index n = 2 + random.below(39), count = 1 + random.below(3 * n);
  const auto power = [&](double most) {
    return std::pow(10, seed % 2 == 0 ? 0 : random.uniform(-most, most));
  };
  Vector units(n), offsets(count), pulls(count);
  for (double& unit : units) unit = power(3);
  const Vector star = random.normal(n).cwiseProduct(units);
  Matrix A = Matrix::Zero(count, n);
  for (Index k = 0; k < count; ++k) {
    for (Index entries = random.below(10) == 0 ? n : 1 + random.below(3); entries > 0; --entries)
      A(k, random.below(n)) = random.normal(1)[0];
    A.row(k) = k > 0 && random.below(10) == 0 ? A.row(k - 1).eval()
                                              : power(1) * A.row(k).cwiseQuotient(units.transpose());
    offsets[k] = random.below(2) == 0 ? 0 : random.normal(1)[0];
    pulls[k] = k % 3 == 2       ? offsets[k]
               : offsets[k] > 0 ? 1
               : offsets[k] < 0 ? static_cast<double>(k % 3 - 1)
                                : random.uniform(0, 1);
  }
  Vector linear = -A.transpose() * pulls;
  std::vector<Function> limits;
  for (Index i = 0; i < n; i += 1 + random.below(8)) {
    limits.emplace_back(Bound{.index = i, .lower = star[i]});
    linear[i] += static_cast<double>(random.below(3)) / units[i];
  }
  const auto terms = [=](const Vector& x, Vector& values, RowMatrix& slopes) {
    const Vector r = A * (x - star) + offsets;
    Matrix G(count + 1, n);
    values.resize(count + 1);
    for (Index k = 0; k < count; ++k) {
      const double slope = k % 3 == 2 ? r[k] : r[k] > 0 ? 1 : static_cast<double>(k % 3 - 1);
      values[k] = slope * r[k] / (k % 3 == 2 ? 2 : 1);
      G.row(k) = slope * A.row(k);
    }
    values[count] = linear.dot(x - star);
    G.row(count) = linear;
    slopes = G.sparseView();
  };
  Problem problem = sum_of(terms, Vector::Zero(n));
  problem.convex = true;
  problem.constraints = limits;
  const auto f = [=](const Vector& x) {
    Vector g = Vector::Zero(n);
    return problem.f(x, g);
  };
  return {problem, f(star), 1e-6, [=](const Vector& x) { return f(x) - f(star); }, units};
}

Problem location_dual(int seed, bool capacities) {
  Random random(seed);
  const Index depots = 3 + random.below(28), n = 5 + random.below(76), most = capacities ? n / depots + 2 : n;
  Matrix costs(n + 1, depots);  // the last row is for opening
  for (double& cost : costs.reshaped()) cost = static_cast<double>(1 + random.below(100));
  const auto terms = [=](const Vector& u, Vector& values, RowMatrix& slopes) {
    Matrix G = Matrix::Zero(depots + 1, n);
    values.resize(depots + 1);
    for (Index j = 0; j < depots; ++j) {
      Vector gains = u - costs.col(j).head(n);
      values[j] = -100 - costs(n, j);
      for (Index taken = 0, i = 0; taken < most && gains.maxCoeff(&i) > 0; ++taken) {
        values[j] += std::exchange(gains[i], 0);
        G(j, i) = 1;
      }
      if (values[j] < 0) G.row(j) *= values[j] = 0;
    }
    values[depots] = -u.sum();
    G.row(depots).setConstant(-1);
    slopes = G.sparseView();
  };
  Problem problem = sum_of(terms, Vector::Zero(n));
  problem.convex = true;
  return problem;
}

std::string false_claim(const Planted& planted, const Result& result) {
  if (result.status == Status::infeasible) return "there is a feasible point";
  if (result.status == Status::unbounded && planted.f_star > -infinity) return "there is a minimum";
  if (!result.success()) return "";
  if (result.check == CheckStatus::refuted) return "the check refuted it";
  if (!(std::abs(planted.gap(result.x)) <= planted.eps)) return "x is more than eps from the least value";
  if (!(std::abs(result.f - planted.f_star) <= planted.eps)) return "f is more than eps from the least value";
  for (const Function& row : planted.problem.constraints) {
    Vector g = Vector::Zero(result.x.size());
    const double c = row(result.x, g);
    // The usual tolerance of linear programming, in sizes that the answer has no say in.
    if (!(c <= 1e-7 * g.cwiseAbs().dot(planted.sizes))) return "x is not feasible";
  }
  return "";
}

}  // namespace ravine::test
