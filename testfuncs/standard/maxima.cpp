// The standard problems that are a maximum over the components of x, or of its product with a Hilbert matrix.
// All have the minimum 0 at 0.
#include <cmath>

#include <ravine/solvers/support/numbers.hpp>
#include <ravine/testfuncs/core/entries.hpp>
#include <ravine/testfuncs/core/families.hpp>

namespace ravine::detail {
namespace {

Problem with_minimum_at_zero(Function f, const Vector& x0, bool convex = true) {
  return {.f = std::move(f), .x0 = x0, .convex = convex, .f_star = 0, .x_star = Vector::Zero(x0.size())};
}

/// 1, 2, …, n, with the second half negated.
Vector split_start(Index n) {
  return Vector::NullaryExpr(n, [n](Index i) { return static_cast<double>(i < n / 2 ? i + 1 : -i - 1); });
}

Problem maxq(Index n, const Arguments& /*arguments*/) {
  const auto f = [](const Vector& x, Vector& g) {
    Index i = 0;
    const double largest = x.cwiseAbs2().maxCoeff(&i);
    g[i] = 2 * x[i];
    return largest;
  };
  return with_minimum_at_zero(f, split_start(n));
}

Problem maxl(Index n, const Arguments& /*arguments*/) {
  const auto f = [](const Vector& x, Vector& g) {
    Index i = 0;
    const double largest = x.cwiseAbs().maxCoeff(&i);
    g[i] = sign(x[i]);
    return largest;
  };
  return with_minimum_at_zero(f, split_start(n));
}

/// n·max xᵢ − Σxᵢ, summed as differences so that it cannot come out below 0.
Problem goffin(Index n, const Arguments& /*arguments*/) {
  const auto f = [](const Vector& x, Vector& g) {
    Index i = 0;
    const double largest = x.maxCoeff(&i);
    g.setConstant(-1);
    g[i] += static_cast<double>(x.size());
    return (largest - x.array()).sum();
  };
  return with_minimum_at_zero(f, Vector::LinSpaced(n, 1, 50).array() - 25.5);
}

/// Row i of the Hilbert matrix is the n entries of this from i on.
Vector reciprocals(Index n) {
  return Vector::NullaryExpr(2 * n, [](Index k) { return 1 / static_cast<double>(k + 1); });
}

Problem mxhilb(Index n, const Arguments& /*arguments*/) {
  const auto f = [n, h = reciprocals(n)](const Vector& x, Vector& g) {
    double largest = 0;
    for (Index i = 0; i < n; ++i) {
      const double residual = h.segment(i, n).dot(x);
      if (std::abs(residual) <= largest) continue;
      largest = std::abs(residual);
      g = sign(residual) * h.segment(i, n);
    }
    return largest;
  };
  return with_minimum_at_zero(f, Vector::Ones(n));
}

Problem l1hilb(Index n, const Arguments& /*arguments*/) {
  const auto f = [n, h = reciprocals(n)](const Vector& x, Vector& g) {
    double sum = 0;
    for (Index i = 0; i < n; ++i) {
      const double residual = h.segment(i, n).dot(x);
      sum += std::abs(residual);
      g += sign(residual) * h.segment(i, n);
    }
    return sum;
  };
  return with_minimum_at_zero(f, Vector::Ones(n));
}

Problem active_faces(Index n, const Arguments& /*arguments*/) {
  const auto f = [](const Vector& x, Vector& g) {
    Index i = 0;
    const double component = x.cwiseAbs().maxCoeff(&i);
    const double sum = x.sum();
    const double largest = std::max(std::abs(sum), component);
    if (std::abs(sum) >= component) {
      g.setConstant(sign(sum) / (1 + largest));
    } else {
      g[i] = sign(x[i]) / (1 + largest);
    }
    return std::log1p(largest);
  };
  return with_minimum_at_zero(f, Vector::Ones(n), false);
}

}  // namespace

void add_standard_maxima(FunctionRegistry& registry) {
  const auto fixed = [&](const char* name, const char* summary, const char* source, Index n, auto make) {
    registry.add({.name = name,
                  .summary = summary,
                  .source = source,
                  .sets = {"standard"},
                  .n = n,
                  .fixed = true,
                  .make = make});
  };
  const char* makela = "Mäkelä and Neittaanmäki (1992)";
  fixed("maxq", "the largest x_i^2", makela, 20, maxq);
  fixed("maxl", "the largest |x_i|", makela, 20, maxl);
  fixed("goffin", "50 max x_i - sum x_i, constant along (1, ..., 1)", makela, 50, goffin);
  fixed("mxhilb", "the maximum norm of Hx, for the Hilbert matrix H", luksan_vlcek, 50, mxhilb);
  fixed("l1hilb", "the 1-norm of Hx, for the Hilbert matrix H", luksan_vlcek, 50, l1hilb);
  add_scalable(registry, "gen-maxq", "maxq for any n", maxq);
  add_scalable(registry, "gen-mxhilb", "mxhilb for any n", mxhilb);
  add_scalable(registry, "active-faces", "ln(1 + the largest of |sum x_i| and the |x_i|)", active_faces);
}

}  // namespace ravine::detail
