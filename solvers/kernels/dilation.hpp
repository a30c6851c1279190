// The matrix of a space-dilation method, kept as B or as H = BBᵀ.
#pragma once

#include <ravine/solvers/kernels/pass.hpp>
#include <ravine/solvers/types.hpp>

namespace ravine::detail {

/// Holds one n×n matrix and five vectors, and allocates nothing after its construction.
/// A dilation is held back, and applied by the next `transform` in the same pass as its products.
class Dilation {
 public:
  enum class Form { factor, gram };

  /// B = I.
  explicit Dilation(Index n, Form form = Form::factor);
  void reset();
  void reset(const Matrix& B);

  /// Sets ξ = unit(Bᵀg) and the direction Bξ, and returns ‖Bᵀg‖. Both vectors are 0 if Bᵀg is.
  /// Returns NaN for a g that is not finite, and in the H-form where gᵀHg is lost in rounding.
  double transform(const Vector& g);

  /// A caller of the B-form may overwrite these two, to dilate along another unit vector.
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

  /// Gives up the storage as B, without a copy. Nothing else may be called afterwards.
  Matrix release();

  [[nodiscard]] Form form() const { return form_; }

 private:
  enum Column { g_column, xi_column, direction_column, scratch_column, norms_column, column_count };

  double pass();
  double transform_rescaled(const Vector& g);
  [[nodiscard]] bool lost_in_rounding(double norm) const;

  Index n_;
  Form form_;
  Matrix matrix_, vectors_;
  double pending_ = 0;
};

}  // namespace ravine::detail
