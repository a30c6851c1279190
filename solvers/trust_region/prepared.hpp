// The model as the steps see it: reduced, and scaled by powers of two so that the largest entries of Q and g
// are about 1. The radius in these units is Δ.
#pragma once

#include <mutex>

#include <ravine/solvers/trust_region/reduced.hpp>

namespace ravine::detail {

/// For scalars that mix the scales of Q, g and the radius, and so can leave the range of a double.
using Wide = long double;

/// What A1 to A4 are built from.
struct NewtonData {
  Vector newton;   ///< sN = −Q⁻¹g
  Vector cauchy;   ///< sc = −(gᵀg/gᵀQg) g
  Vector inverse;  ///< Q⁻¹ unit(sN)
  Vector Qg;
};

class Prepared {
 public:
  Prepared(const Matrix& given_Q, const Vector& given_g);
  Prepared(const SparseMatrix& given_Q, const Vector& given_g);
  static const Prepared& of(const QuadraticModel& model) { return *model.prepared_; }

  /// Null unless Q is positive definite. Made at the first call.
  [[nodiscard]] const NewtonData* newton_data() const;
  /// The caller's unit of length is this many of ours.
  [[nodiscard]] Wide per_length() const { return Q_unit / g_unit; }
  /// The point of the caller's ball that has this direction and this share of the radius.
  [[nodiscard]] Vector to_ball(const Vector& y, Wide share, double radius) const;

  Vector original_g;
  std::function<void(const Vector&, Vector&)> multiply_original;

  Wide Q_unit = 1, g_unit = 1;
  std::unique_ptr<Reduced> Q;
  Vector g;
  double norm = 0;   ///< at least ‖Q‖
  double noise = 0;  ///< an eigenvalue of this size cannot be told from 0

 private:
  template <class AnyMatrix>
  double take(const AnyMatrix& given_Q, const Vector& given_g);
  void adopt(std::unique_ptr<Reduced> reduced);

  mutable std::once_flag once_;
  mutable std::optional<NewtonData> newton_;
};

/// v/‖v‖ at any scale, and 0 for 0.
inline Vector unit(const Vector& v) {
  const double largest = v.cwiseAbs().maxCoeff();
  return largest > 0 ? (v / largest).normalized() : v;
}

/// The first entry that differs from its mirror image by more than rounding.
std::optional<std::pair<Index, Index>> find_asymmetry(const SparseMatrix& Q);

Step exact_step(const Prepared& model, double radius);

}  // namespace ravine::detail
