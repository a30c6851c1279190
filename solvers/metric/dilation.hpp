// The matrix of a space-dilation method, kept as B or as H = BBᵀ.
#pragma once

#include <utility>

#include <ravine/solvers/kernels/lazy_matrix.hpp>
#include <ravine/solvers/support/numbers.hpp>

namespace ravine::detail {

/// Holds one n×n matrix and at most 54 vectors, and allocates nothing after its construction. A dilation is
/// held back, and applied by a later `transform` in the same pass as its products.
class Dilation {
 public:
  enum class Form { factor, gram };

  /// B = I.
  explicit Dilation(Index n, int threads = 1, Form form = Form::factor);
  Dilation(const Dilation&) = delete;
  Dilation& operator=(const Dilation&) = delete;
  void reset();
  void reset(const Matrix& B);

  /// Sets ξ = unit(Bᵀg) and the direction Bξ, and returns ‖Bᵀg‖. Both vectors are 0 if Bᵀg is.
  /// Returns NaN for a g that is not finite, and in the H-form where gᵀHg is lost in rounding.
  double transform(const Vector& g) {
    const double norm = pass(g.data());
    // Norms in this range have squares that neither overflow nor lose digits to underflow.
    if (!(norm > 0x1p-400 && norm < 0x1p400)) return transform_rescaled(g);
    return form_ == Form::gram && lost_in_rounding(g, norm) ? not_a_number : norm;
  }

  /// A caller of the B-form may overwrite these two, to dilate along another unit vector.
  /// Behind each lie zeros, up to a multiple of `row_block`.
  auto xi() { return vectors_.col(xi_column).head(n_); }
  auto direction() { return vectors_.col(direction_column).head(n_); }

  /// B ← B + (β − 1)(Bξ)ξᵀ.
  void dilate(double beta) { pending_ = form_ == Form::factor ? beta - 1 : std::sqrt(1 - beta * beta); }

  /// Divides B by the power of two that brings its longest row near 1, and returns that power. This changes
  /// no digit, and keeps B from underflow.
  double normalise();
  /// How many dilations may pass between two calls of `normalise`.
  [[nodiscard]] Index period() const { return n_ * std::min<Index>(n_, 8); }
  /// The norms of B's rows at the last `normalise`.
  [[nodiscard]] auto row_norms() const { return vectors_.col(norms_column).head(n_); }

  /// A copy of B, in the B-form.
  Matrix copy() { return settled().topLeftCorner(n_, n_); }
  /// Gives up the storage as B, without a copy. Nothing else may be called afterwards.
  Matrix release();

  [[nodiscard]] Form form() const { return form_; }

 private:
  enum Column {
    g_column,
    xi_column,
    direction_column,
    scratch_column,
    norms_column,
    diagonal_column,
    column_count
  };

  double pass(const double* g) {
    return small_ != nullptr ? small_(data_, g, std::exchange(pending_, 0)) : large_pass(g);
  }
  double large_pass(const double* g);
  void hold_pending();
  /// The matrix with every dilation applied.
  Matrix& settled();
  double transform_rescaled(const Vector& g);
  [[nodiscard]] bool lost_in_rounding(const Eigen::Ref<const Vector>& g, double norm);
  double* column(Column which) { return vectors_.col(which).data(); }

  Index n_;
  Form form_;
  LazyMatrix matrix_;
  Matrix vectors_;
  SmallPass small_;
  SmallData data_;
  double pending_ = 0;
  double shrinkage_ = 1;  ///< by the dilations that are held back
};

}  // namespace ravine::detail
