// The exact step from one Cholesky factorisation. For every μ ≥ 0, the vector
// (Q + μI)⁻¹g lies close to the extended Krylov space
//
//     span(g, Q⁻¹g, Qg, Q⁻²g, Q²g, …),
//
// and the distance falls geometrically, at a rate that depends on the fourth root of Q's condition number
// (Druskin and Knizhnerman, 1998). With an orthonormal basis V of the space, exact.cpp solves the small model
// that has VᵀQV and Vᵀg. Its step is accepted once (Q + μI)s + g is down to rounding in the whole space.
// Since Q is positive definite, that makes s the global minimiser.
#include <algorithm>

#include <ravine/solvers/kernels/products.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/random.hpp>
#include <ravine/solvers/trust_region/krylov.hpp>

namespace ravine::detail {
namespace {

/// Below this n, the reduction to tridiagonal form is as fast.
constexpr Index least_n = 400;
/// A space of n/6 vectors has cost about as much as that reduction.
constexpr Index most_vectors(Index n) { return n / 6; }
/// The small model is solved again after this many more vectors, which keeps it cheap beside them.
constexpr Index stage_size = 6;
/// What is factorised is Q − σI, with σ this share of Q's largest entry. That is above the rounding of the
/// factorisation and above `Prepared::noise`, so a factor shows that Q is definite, as the reduction would.
constexpr double safety_shift(Index n) { return 128 * machine_eps * static_cast<double>(n); }
/// The errors of the solves put a floor under the residual. One that no longer falls is accepted up to here.
constexpr double highest_floor = 10 * settled_residual;

bool is_tridiagonal(const Matrix& Q) {
  for (Index j = 0; j + 2 < Q.rows(); ++j) {
    if (!Q.col(j).tail(Q.rows() - j - 2).isZero(0)) return false;
  }
  return true;
}

}  // namespace

// A matrix that is tridiagonal already is reduced at no cost and with no rounding.
std::unique_ptr<KrylovSpace> KrylovSpace::of(const Matrix& Q, const Vector& g, const Units& units) {
  if (Q.rows() < least_n || g.isZero(0) || is_tridiagonal(Q)) return nullptr;
  std::optional<Cholesky> factor = Cholesky::of(Q, static_cast<double>(1 / units.Q), safety_shift(Q.rows()));
  if (!factor) return nullptr;
  return std::make_unique<KrylovSpace>(std::move(*factor), g / static_cast<double>(units.g), units);
}

KrylovSpace::KrylovSpace(Cholesky shifted, Vector g, const Units& units)
    : shifted_(std::move(shifted)),
      g_(std::move(g)),
      units_(units),
      V_(g_.size(), most_vectors(g_.size())),
      QV_(V_.rows(), V_.cols()),
      T_(V_.cols(), V_.cols()) {}

std::optional<Step> KrylovSpace::solve(double radius) {
  const std::scoped_lock lock(growing_);
  double before = infinity;
  for (std::size_t k = 0; k < stages_.size() || add_stage(); ++k) {
    auto [step, residual] = solve_within(stages_[k], radius);
    const bool at_floor = residual > before / 2 && residual <= highest_floor;
    if (residual <= settled_residual || at_floor) return std::move(step);
    before = residual;
  }
  return std::nullopt;
}

bool KrylovSpace::add_stage() {
  if (size_ + stage_size > V_.cols()) return false;
  for (Index k = 0; k < stage_size; ++k) {
    // Each of the two sequences goes on from its own last vector.
    const Index last = std::max<Index>(size_ - 2, 0);
    extend(size_ == 0 ? g_ : size_ % 2 == 1 ? shifted_.solve(V_.col(last)) : QV_.col(last));
  }
  const Matrix T = T_.topLeftCorner(size_, size_).selfadjointView<Eigen::Lower>();
  if (!T.allFinite()) return false;
  stages_.emplace_back(reduce_to_tridiagonal(T, 1), g_.norm() * Vector::Unit(size_, 0), units_);
  return true;
}

void KrylovSpace::extend(Vector v) {
  // Gram and Schmidt's projection is repeated until it leaves most of v. If the space holds v already, then
  // what rounding leaves of it is as good a direction as any other.
  const Columns V = columns_of(V_.leftCols(size_));
  Vector shares = Vector::Zero(size_ + 1);
  v = unit(v);
  for (double left = 0; left < 0.5; v = unit(v)) {
    if (v.isZero(0)) v = Random(size_).normal(v.size()).normalized();
    project_out(V, v.data(), shares.data());
    left = v.norm();
  }
  V_.col(size_) = v;
  QV_.col(size_) = shifted_.times(v) + safety_shift(v.size()) * v;
  transposed_product(columns_of(V_.leftCols(size_ + 1)), QV_.col(size_).data(), shares.data());
  T_.row(size_).head(size_ + 1) = shares;
  ++size_;
}

KrylovSpace::Trial KrylovSpace::solve_within(const Prepared& stage, double radius) const {
  Step step = exact_step(stage, radius);
  if (step.status != Status::converged) return {step, infinity};
  // As in exact.cpp, the residual is divided by the length of the step.
  const Vector y = unit(step.s);
  const Wide length = step.s.blueNorm();
  const auto mu = static_cast<double>(step.multiplier.value_or(0) / units_.Q);
  const auto per_length = static_cast<double>(1 / (length * units_.per_length()));
  Vector direction = Vector::Zero(g_.size());
  add_product(1, columns_of(V_.leftCols(y.size())), y.data(), direction.data());
  Vector residual = mu * direction + per_length * g_;
  add_product(1, columns_of(QV_.leftCols(y.size())), y.data(), residual.data());

  const double relative = residual.blueNorm() / (stage.norm + mu + per_length * g_.norm());
  step.s = onto_ball(direction, length / radius, radius);
  if (mu > 0) step.message = on_sphere_text(relative);
  return {step, std::isfinite(mu + per_length) ? relative : infinity};
}

}  // namespace ravine::detail
