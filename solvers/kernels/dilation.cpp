#include <cmath>
#include <cstring>
#include <utility>

#include <Eigen/Cholesky>

#include <ravine/solvers/core/numbers.hpp>
#include <ravine/solvers/kernels/dilation.hpp>

namespace ravine::detail {
namespace {

Index round_up(Index n, Index block) { return (n + block - 1) / block * block; }

/// Norms between these have squares that neither overflow nor lose digits to underflow.
bool in_safe_range(double norm) { return norm > 0x1p-400 && norm < 0x1p400; }

/// Overwrites H, given by its lower triangle, with a B for which BBᵀ = H. What rounding made negative is cut
/// off.
void take_square_root(Matrix& H) {
  const Eigen::LDLT<Eigen::Ref<Matrix>> factors(H);
  const Vector roots = factors.vectorD().cwiseMax(0).cwiseSqrt();
  for (Index j = 0; j < H.cols(); ++j) {
    H.col(j).head(j).setZero();
    H(j, j) = 1;
    H.col(j) *= roots[j];
  }
  for (Index i = H.rows() - 1; i >= 0; --i) H.row(i).swap(H.row(factors.transpositionsP()[i]));
}

}  // namespace

Dilation::Dilation(Index n, Form form)
    : n_(n),
      form_(form),
      matrix_(round_up(n, row_block), round_up(n, column_block)),
      vectors_(matrix_.rows(), static_cast<Index>(column_count)) {
  reset();
}

void Dilation::reset() {
  matrix_.setZero();
  matrix_.diagonal().head(n_).setOnes();
  vectors_.setZero();
  pending_ = 0;
}

void Dilation::reset(const Matrix& B) {
  reset();
  auto matrix = matrix_.topLeftCorner(n_, n_);
  if (form_ == Form::factor) {
    matrix = B;
    return;
  }
  matrix.setZero();
  for (Index j = 0; j < n_; ++j) {
    for (Index k = 0; k < n_; ++k) matrix.col(j) += B(j, k) * B.col(k);
  }
}

double Dilation::pass() {
  const auto column = [&](Column which) { return vectors_.col(which).data(); };
  const PassData data{matrix_.rows(),    matrix_.cols(),           matrix_.data(),        column(g_column),
                      column(xi_column), column(direction_column), column(scratch_column)};
  const double c = std::exchange(pending_, 0);
  return form_ == Form::factor ? factor_pass(data, c) : gram_pass(data, c);
}

double Dilation::transform(const Vector& g) {
  vectors_.col(g_column).head(n_) = g;
  const double norm = pass();
  if (!in_safe_range(norm)) return transform_rescaled(g);
  return lost_in_rounding(norm) ? not_a_number : norm;
}

double Dilation::transform_rescaled(const Vector& g) {
  vectors_.setZero();  // the pass may have left NaN, which even a zero update would spread into the matrix
  if (!g.allFinite()) return not_a_number;
  const double largest = g.cwiseAbs().maxCoeff();
  if (largest == 0) return 0;
  const int exponent = std::ilogb(largest);
  for (Index i = 0; i < n_; ++i) vectors_(i, g_column) = std::ldexp(g[i], -exponent);
  const double norm = pass();
  if (norm > 0x1p-500 && std::isfinite(norm) && !lost_in_rounding(norm)) return std::ldexp(norm, exponent);
  vectors_.setZero();
  return not_a_number;
}

// Each update leaves an error of about ε√(HᵢᵢHⱼⱼ) in Hᵢⱼ, and some n² updates pass before H has shrunk, so
// gᵀHg is uncertain by about nε Σ gᵢ²Hᵢᵢ. It must stand well clear of that for the cut to be trusted.
bool Dilation::lost_in_rounding(double norm) const {
  if (form_ == Form::factor) return false;
  constexpr double clearance = 16;
  const double terms =
      vectors_.col(g_column).head(n_).cwiseAbs2().dot(matrix_.diagonal().head(n_).cwiseAbs());
  return norm * norm <= clearance * static_cast<double>(n_) * machine_eps * terms;
}

double Dilation::normalise() {
  auto norms = vectors_.col(norms_column);
  const auto p = vectors_.col(direction_column);
  if (form_ == Form::factor) {
    norms.setZero();
    for (Index j = 0; j < n_; ++j)
      norms += (matrix_.col(j) + pending_ * vectors_(j, xi_column) * p).cwiseAbs2();
  } else {
    norms.head(n_) = (matrix_.diagonal().head(n_) - (pending_ * p.head(n_)).cwiseAbs2()).cwiseMax(0);
  }
  norms = norms.cwiseSqrt();
  const double longest = norms.maxCoeff();
  const bool near_one = longest > 0x1p-8 && longest < 0x1p8;
  if (near_one || !std::isnormal(longest)) return 1;
  const double power = std::ldexp(1.0, std::ilogb(longest));
  matrix_ /= form_ == Form::factor ? power : power * power;
  vectors_.col(direction_column) /= power;
  norms /= power;
  return power;
}

Matrix Dilation::release() {
  if (pending_ != 0) pass();
  for (Index j = 1; j < n_; ++j) std::memmove(matrix_.data() + j * n_, &matrix_(0, j), n_ * sizeof(double));
  // Eigen keeps the storage when only the shape changes, and shrinks it in place when only columns go.
  matrix_.resize(1, matrix_.size());
  matrix_.conservativeResize(1, n_ * n_);
  matrix_.resize(n_, n_);
  if (form_ == Form::gram) take_square_root(matrix_);
  return std::move(matrix_);
}

}  // namespace ravine::detail
