#include <cmath>

#include <Eigen/SparseCore>

#include <ravine/solvers/support/text.hpp>
#include <ravine/solvers/support/validate.hpp>
#include <ravine/solvers/trust_region/given.hpp>

namespace ravine::detail {
namespace {

void for_each_entry(const Matrix& Q, const auto& visit) {
  for (Index j = 0; j < Q.cols(); ++j) {
    for (Index i = 0; i < Q.rows(); ++i) visit(i, j, Q(i, j));
  }
}

void for_each_entry(const SparseMatrix& Q, const auto& visit) {
  for (Index j = 0; j < Q.cols(); ++j) {
    for (SparseMatrix::InnerIterator entry(Q, j); entry; ++entry) visit(entry.row(), j, entry.value());
  }
}

/// Visits at least one of every two entries that mirror each other. A dense matrix is taken in strips of
/// rows, so that the mirror image is in the cache too.
void for_each_pair(const Matrix& Q, const auto& visit) {
  constexpr Index strip = 32;
  for (Index top = 0; top < Q.rows(); top += strip) {
    const Index end = std::min(top + strip, Q.rows());
    for (Index j = 0; j < end; ++j) {
      for (Index i = top; i < end; ++i) visit(i, j, Q(i, j));
    }
  }
}

void for_each_pair(const SparseMatrix& Q, const auto& visit) { for_each_entry(Q, visit); }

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
  for_each_pair(Q, [&](Index i, Index j, double value) {
    if (std::abs(value - Q.coeff(j, i)) > size[i] * size[j] && !found) found = {i, j};
  });
  return found;
}

/// The largest power of two up to this size, among those whose inverse is a double too.
double power_of_two(double size) { return size == 0 ? 1 : std::ldexp(1, std::max(std::ilogb(size), -1022)); }

/// Refuses what is not a model.
Units checked_units(const auto& Q, const Vector& g) {
  const Index n = g.size();
  if (n == 0 || Q.rows() != n || Q.cols() != n) {
    refuse("Q is ", Q.rows(), " by ", Q.cols(), " and g has ", counted(n, "component"),
           "; they must agree and not be empty");
  }
  for (Index i = 0; i < n; ++i) {
    if (!std::isfinite(g[i])) refuse("component ", i + 1, " of g is ", g[i]);
  }
  const Vector sizes = column_sizes(Q);
  if (sizes.hasNaN()) {
    for_each_entry(Q, [](Index i, Index j, double value) {
      if (!std::isfinite(value)) refuse("entry (", i + 1, ", ", j + 1, ") of Q is ", value);
    });
  }
  if (const auto at = asymmetry(Q, sizes)) {
    refuse("Q is not symmetric: entry (", at->first + 1, ", ", at->second + 1,
           ") differs from its mirror image");
  }
  return {.Q = power_of_two(sizes.maxCoeff()), .g = power_of_two(g.cwiseAbs().maxCoeff())};
}

}  // namespace

std::optional<std::pair<Index, Index>> find_asymmetry(const SparseMatrix& Q) {
  return asymmetry(Q, column_sizes(Q));
}

GivenModel::GivenModel(const Matrix& Q, const Vector& g) : units_(checked_units(Q, g)), g_(g) {
  require_matrices(Q.rows(), 4);
  dense_ = Q;
}

GivenModel::GivenModel(const SparseMatrix& Q, const Vector& g) : units_(checked_units(Q, g)), g_(g) {
  // A small or well filled matrix is faster as a dense one.
  const Index n = Q.rows();
  if (n <= 100 || Q.nonZeros() >= n * n / 10) {
    dense_ = Q;
  } else {
    sparse_ = std::make_shared<const SparseMatrix>(Q);
  }
}

void GivenModel::multiply(const Vector& s, Vector& product) const {
  if (sparse_) {
    product.noalias() = sparse_->transpose() * s;
  } else {
    product.noalias() = dense_.transpose() * s;
  }
}

std::unique_ptr<Reduced> GivenModel::reduce() const {
  const auto factor = static_cast<double>(1 / units_.Q);
  return sparse_ ? reduce_fill(factor * SparseMatrix(sparse_->selfadjointView<Eigen::Lower>()))
                 : reduce_to_tridiagonal(dense_, factor);
}

const Prepared& GivenModel::prepared() const {
  std::call_once(prepared_once_,
                 [&] { prepared_.emplace(reduce(), g_ / static_cast<double>(units_.g), units_); });
  return *prepared_;
}

KrylovSpace* GivenModel::space() const {
  if (!sparse_) std::call_once(space_once_, [&] { space_ = KrylovSpace::of(dense_, g_, units_); });
  return space_.get();
}

bool GivenModel::positive_definite() const {
  return space() != nullptr || prepared().newton_data() != nullptr;
}

Step GivenModel::exact(double radius) const {
  std::optional<Step> step = space() != nullptr ? space()->solve(radius) : std::nullopt;
  return step ? std::move(*step) : exact_step(prepared(), radius);
}

}  // namespace ravine::detail
