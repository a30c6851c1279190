#include <ravine/solvers/support/numbers.hpp>
#include <ravine/testfuncs/pieces.hpp>

namespace ravine {
namespace {

struct Table {
  Table(Pieces source, Index m, Index n) : pieces(std::move(source)), values(m), gradients(n, m) {}
  void fill(const Vector& x) { pieces(x, values, gradients); }

  Pieces pieces;
  Vector values;
  Matrix gradients;
};

Problem sum_of_abs(const Table& table, const Vector& x0) {
  const auto f = [S = table](const Vector& x, Vector& g) mutable {
    S.fill(x);
    for (Index i = 0; i < S.values.size(); ++i) g += detail::sign(S.values[i]) * S.gradients.col(i);
    return S.values.cwiseAbs().sum();
  };
  const auto least = [S = table](const Vector& x, double tolerance, const Vector& v) mutable {
    S.fill(x);
    Vector g = Vector::Zero(x.size());
    for (Index i = 0; i < S.values.size(); ++i) {
      const bool kink = 2 * std::abs(S.values[i]) <= tolerance;
      g += detail::sign(kink ? -v.dot(S.gradients.col(i)) : S.values[i]) * S.gradients.col(i);
    }
    return g;
  };
  return {.f = f, .x0 = x0, .least_gradient = least};
}

}  // namespace

Problem maximum_of(Pieces pieces, Index m, const Vector& x0) {
  const Table table(std::move(pieces), m, x0.size());
  const auto f = [P = table](const Vector& x, Vector& g) mutable {
    P.fill(x);
    Index first = 0;
    const double largest = P.values.maxCoeff(&first);
    g = P.gradients.col(first);
    return P.values.hasNaN() ? detail::not_a_number : largest;
  };
  const auto active = [P = table](const Vector& x, double tolerance) mutable {
    P.fill(x);
    const double least = P.values.maxCoeff() - tolerance;
    std::vector<Vector> G;
    for (Index i = 0; i < P.values.size(); ++i) {
      if (P.values[i] >= least) G.emplace_back(P.gradients.col(i));
    }
    return G;
  };
  return {.f = f, .x0 = x0, .active_gradients = active};
}

Problem merit_of(Pieces residuals, Index m, const Vector& x0, Merit merit) {
  const Table table(std::move(residuals), m, x0.size());
  const auto squares = [S = table](const Vector& x, Vector& values, Matrix& gradients) mutable {
    S.fill(x);
    values = S.values.cwiseAbs2();
    gradients = 2 * S.gradients * S.values.asDiagonal();
  };
  const auto both_signs = [S = table](const Vector& x, Vector& values, Matrix& gradients) mutable {
    S.fill(x);
    values << S.values, -S.values;
    gradients << S.gradients, -S.gradients;
  };
  const auto sum_of_squares = [S = table](const Vector& x, Vector& g) mutable {
    S.fill(x);
    g.noalias() = 2 * S.gradients * S.values;
    return S.values.squaredNorm();
  };
  if (merit == Merit::max_square) return maximum_of(squares, m, x0);
  if (merit == Merit::max_abs) return maximum_of(both_signs, 2 * m, x0);
  return merit == Merit::sum_abs ? sum_of_abs(table, x0)
                                 : Problem{.f = sum_of_squares, .x0 = x0, .smooth = true};
}

}  // namespace ravine
