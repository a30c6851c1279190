// The optimum of chained-mifflin2 has no closed form. By duality it is the maximum of
//
//     −Σ [λᵢ + 1/(4(λᵢ₋₁ + λᵢ))],   i = 1, …, n − 1,   λ₀ = 0,   ¼ ≤ λᵢ ≤ 15/4.
//
// The upper bound is never active. With slacks s = λ − ¼ and their multipliers z, a primal-dual
// interior-point method takes one tridiagonal solve per step.
#include <cmath>

#include <ravine/testfuncs/core/entries.hpp>

namespace ravine::detail {

double chained_mifflin2_optimum(Index n) {
  using Array = Eigen::ArrayXd;
  const Index m = n - 1;
  Array s = Array::Constant(m, 0.25);
  Array z = Array::Ones(m);
  Array sums = Array::Constant(m + 1, INFINITY);  // λᵢ₋₁ + λᵢ; the last stands for a term that is absent
  const auto update_sums = [&] {
    sums.head(m) = s + 0.25;
    sums.segment(1, m - 1) += s.head(m - 1) + 0.25;
  };
  for (int round = 0; round < 200 && (s * z).mean() > 1e-16; ++round) {
    update_sums();
    const double mu = 0.2 * (s * z).mean();
    const Array slope = 0.25 / sums.square();
    const Array curvature = 0.5 / sums.cube();
    Array diagonal = curvature.head(m) + curvature.tail(m) + z / s;
    Array ds = slope.head(m) + slope.tail(m) - 1 + mu / s;
    for (Index i = 1; i < m; ++i) {
      diagonal[i] -= curvature[i] * curvature[i] / diagonal[i - 1];
      ds[i] -= curvature[i] * ds[i - 1] / diagonal[i - 1];
    }
    for (Index i = m - 1; i >= 0; --i)
      ds[i] = (ds[i] - (i + 1 < m ? curvature[i + 1] * ds[i + 1] : 0)) / diagonal[i];
    const Array dz = (mu - z * ds) / s - z;
    const double share = 1 / std::max({1.0, -1.01 * (ds / s).minCoeff(), -1.01 * (dz / z).minCoeff()});
    s += share * ds;
    z += share * dz;
  }
  update_sums();
  return -static_cast<double>((s + 0.25 + 0.25 / sums.head(m)).cast<long double>().sum());
}

}  // namespace ravine::detail
