#include <cmath>

#include <Eigen/SparseCore>

#include <ravine/solvers/core/numbers.hpp>
#include <ravine/solvers/core/text.hpp>
#include <ravine/solvers/core/validate.hpp>
#include <ravine/solvers/trust_region/prepared.hpp>

namespace ravine::detail {
namespace {

/// In strips of rows, so that an entry's mirror image is in the cache too.
void for_each_entry(const Matrix& Q, const auto& visit) {
  for (Index top = 0; top < Q.rows(); top += 32) {
    for (Index j = 0; j < Q.cols(); ++j) {
      for (Index i = top; i < std::min(top + 32, Q.rows()); ++i) visit(i, j, Q(i, j));
    }
  }
}

void for_each_entry(const SparseMatrix& Q, const auto& visit) {
  for (Index j = 0; j < Q.cols(); ++j) {
    for (SparseMatrix::InnerIterator entry(Q, j); entry; ++entry) visit(entry.row(), j, entry.value());
  }
}

/// The largest size in each column; NaN if an entry is not finite.
Vector column_sizes(const Matrix& Q) {
  return Vector::NullaryExpr(Q.cols(),
                             [&](Index j) { return Q.col(j).cwiseAbs().maxCoeff() + (0 * Q.col(j)).sum(); });
}

Vector column_sizes(const SparseMatrix& Q) {
  Vector size = Vector::Zero(Q.cols());
  for_each_entry(
      Q, [&](Index, Index j, double value) { size[j] = std::max(size[j], std::abs(value)) + 0 * value; });
  return size;
}

/// A product such as UDUᵀ is symmetric only up to rounding on the scale of the two rows.
std::optional<std::pair<Index, Index>> asymmetry(const auto& Q, const Vector& sizes) {
  const Vector size = 1e-6 * sizes.cwiseSqrt();
  std::optional<std::pair<Index, Index>> found;
  for_each_entry(Q, [&](Index i, Index j, double value) {
    if (std::abs(value - Q.coeff(j, i)) > size[i] * size[j] && !found) found = {i, j};
  });
  return found;
}

/// The largest power of two up to this size, among those whose inverse is a double too.
double power_of_two(double size) { return size == 0 ? 1 : std::ldexp(1, std::max(std::ilogb(size), -1022)); }

}  // namespace

std::optional<std::pair<Index, Index>> find_asymmetry(const SparseMatrix& Q) {
  return asymmetry(Q, column_sizes(Q));
}

/// Checks the input and keeps it. Returns the factor that scales Q.
template <class AnyMatrix>
double Prepared::take(const AnyMatrix& given_Q, const Vector& given_g) {
  const Index n = given_g.size();
  if (n == 0 || given_Q.rows() != n || given_Q.cols() != n) {
    refuse("Q is ", given_Q.rows(), " by ", given_Q.cols(), " and g has ", n,
           " components; they must agree and not be empty");
  }
  for (Index i = 0; i < n; ++i) {
    if (!std::isfinite(given_g[i])) refuse("component ", i + 1, " of g is ", given_g[i]);
  }
  const Vector sizes = column_sizes(given_Q);
  if (sizes.hasNaN()) {
    for_each_entry(given_Q, [](Index i, Index j, double value) {
      if (!std::isfinite(value)) refuse("entry (", i + 1, ", ", j + 1, ") of Q is ", value);
    });
  }
  if (const auto at = asymmetry(given_Q, sizes)) {
    refuse("Q is not symmetric: entry (", at->first + 1, ", ", at->second + 1,
           ") differs from its mirror image");
  }
  original_g = given_g;
  multiply_original = [kept = given_Q](const Vector& s, Vector& product) {
    product.noalias() = kept.transpose() * s;
  };
  Q_unit = power_of_two(sizes.maxCoeff());
  g_unit = power_of_two(given_g.cwiseAbs().maxCoeff());
  return static_cast<double>(1 / Q_unit);
}

Prepared::Prepared(const Matrix& given_Q, const Vector& given_g) {
  require_matrices(given_Q.rows(), 4);
  adopt(reduce_to_tridiagonal(given_Q, take(given_Q, given_g)));
}

Prepared::Prepared(const SparseMatrix& given_Q, const Vector& given_g) {
  const double factor = take(given_Q, given_g);
  const SparseMatrix scaled = factor * SparseMatrix(given_Q.selfadjointView<Eigen::Lower>());
  const Index n = scaled.rows();
  const bool dense = n <= 100 || scaled.nonZeros() >= n * n / 10;
  adopt(dense ? reduce_to_tridiagonal(scaled.toDense(), 1) : reduce_fill(scaled));
}

void Prepared::adopt(std::unique_ptr<Reduced> reduced) {
  Q = std::move(reduced);
  g = Q->to_basis(original_g / static_cast<double>(g_unit));
  norm = (Q->diagonal.cwiseAbs() + Q->off_diagonal).maxCoeff();
  // The eigenvalues of a diagonal matrix are exact, however small.
  noise = Q->off_diagonal.isZero(0) ? 1e-300 : 8 * machine_eps * norm;
}

const NewtonData* Prepared::newton_data() const {
  std::call_once(once_, [&] {
    const Inverse inverse = Q->invert(-noise) ? Q->invert(0) : Inverse();
    if (!inverse) return;
    NewtonData data{.newton = -inverse(g), .cauchy = g, .inverse = {}, .Qg = {}};
    data.inverse = inverse(unit(data.newton));
    Q->multiply(g, data.Qg);
    if (!g.isZero(0)) data.cauchy *= -g.squaredNorm() / g.dot(data.Qg);
    if (data.inverse.allFinite()) newton_ = std::move(data);
  });
  return newton_ ? &*newton_ : nullptr;
}

Vector Prepared::to_ball(const Vector& y, Wide share, double radius) const {
  // Adding 0 turns −0 into 0.
  Vector s =
      (unit(Q->from_basis(unit(y))) * static_cast<double>(std::min<Wide>(share, 1) * radius)).array() + 0.0;
  for (double cut = machine_eps; s.blueNorm() > radius; cut *= 2) s *= 1 - cut;
  return s;
}

}  // namespace ravine::detail
