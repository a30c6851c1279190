#include <cmath>

#include <ravine/solvers/kernels/cholesky.hpp>
#include <ravine/solvers/kernels/products.hpp>
#include <ravine/solvers/support/meter.hpp>
#include <ravine/solvers/support/system.hpp>

namespace ravine::detail {
namespace {

/// So many columns are finished together, and then leave the rest of the matrix in one pass.
constexpr Index panel_width = 32;

}  // namespace

// Columns that lie an odd number of cache lines apart do not compete for the same places in the cache.
Cholesky::Cholesky(Vector signs)
    : n_(signs.size()),
      rows_(round_up(n_, row_block)),
      L_(rows_ | row_block, rows_),
      signs_(std::move(signs)) {}

void Cholesky::load(const Matrix& Q, double factor, double shift) {
  for (Index j = 0; j < rows_; ++j) {
    const Index top = j - j % panel_width;
    L_.col(j).segment(top, rows_ - top).setZero();
    if (j < n_) L_.col(j).segment(j, n_ - j) = factor * Q.col(j).tail(n_ - j);
  }
  L_.diagonal().head(n_).array() -= shift;
}

std::optional<Cholesky> Cholesky::of(const Matrix& Q, double factor, double shift) {
  Cholesky cholesky(Vector::Ones(Q.rows()));
  cholesky.load(Q, factor, shift);
  if (!cholesky.factorise()) return std::nullopt;
  return cholesky;
}

Matrix Cholesky::panel() const { return Matrix::Zero(L_.rows(), panel_width); }

void Cholesky::subtract(Matrix& U, const Vector& weights) {
  spend(rows_ * rows_ * panel_width / 2);
  Matrix negated = -U * weights.asDiagonal();
  const Index stride = L_.rows();
  add_outer_products({L_.data(), rows_, rows_, stride}, {negated.data(), rows_, panel_width, stride},
                     {U.data(), rows_, panel_width, stride}, panel_width, true);
}

void Cholesky::factorise_lifted(const Vector& sizes) {
  sizes_ = sizes;
  least_pivot = 1;
  factorise();
}

bool Cholesky::factorise() {
  const Index stride = L_.rows();
  Matrix negated(stride, panel_width);
  Vector row(panel_width);
  for (Index first = 0; first < n_; first += panel_width) {
    const Index end = std::min(first + panel_width, n_);
    for (Index j = first; j < end; ++j) {
      row.head(j - first) =
          L_.row(j).segment(first, j - first).transpose().cwiseProduct(signs_.segment(first, j - first));
      add_product(-1, columns_of(L_.block(j, first, n_ - j, j - first)), row.data(), &L_(j, j));
      auto column = L_.col(j).segment(j, n_ - j);
      if (sizes_.size() > 0) {
        column[0] = signs_[j] * lifted_pivot(signs_[j] * column[0], sizes_[j]);
        least_pivot = std::min(least_pivot, std::abs(column[0]) / sizes_[j]);
      } else if (!(column[0] > 0)) {
        return false;
      }
      column *= signs_[j] / std::sqrt(std::abs(column[0]));
      if (sizes_.size() > 0) sizes_.tail(n_ - j) += column.cwiseAbs2();
      L_.col(j).segment(j - j % row_block, j % row_block).setZero();
    }
    if (end == n_) break;
    const Index rest = rows_ - end;
    spend(rest * rest * panel_width / 2);
    negated.topRows(rest) =
        -L_.block(end, first, rest, panel_width) * signs_.segment(first, panel_width).asDiagonal();
    add_outer_products({&L_(end, end), rest, rest, stride}, {negated.data(), rest, panel_width, stride},
                       {&L_(end, first), rest, panel_width, stride}, panel_width, true);
  }
  return true;
}

Vector Cholesky::times(const Vector& v) {
  Vector padded = Vector::Zero(rows_), shares = padded, product = padded;
  padded.head(n_) = v;
  for (Index j = 0; j < rows_; j += panel_width) {
    const Block strip{&L_(j, j), rows_ - j, std::min(panel_width, rows_ - j), L_.rows()};
    add_both_products(strip, &padded[j], &shares[j], &product[j], first_cache_bytes());
  }
  return product.head(n_);
}

Vector Cholesky::solve(Vector v) const {
  const Columns L = columns_of(L_.topLeftCorner(n_, n_));
  solve_lower(L, v.data());
  v.array() *= signs_.array();
  solve_lower_transposed(L, v.data());
  return v;
}

}  // namespace ravine::detail
