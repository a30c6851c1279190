// The variables z in which a method works. The problem's own are x = origin + Mz.
#pragma once

#include <optional>

#include <ravine/solvers/types.hpp>

namespace ravine::detail {

class Variables {
 public:
  /// z is x.
  explicit Variables(Index n) : n_(n) {}
  Variables(Vector origin, Matrix M) : n_(origin.size()), origin_(std::move(origin)), M_(std::move(M)) {}

  [[nodiscard]] bool changed() const { return M_.has_value(); }
  [[nodiscard]] Index size() const { return M_ ? M_->cols() : n_; }

  void to_problem(const Vector& z, Vector& x) const;
  [[nodiscard]] Vector to_method(const Vector& x) const;
  /// The move Mz.
  [[nodiscard]] Vector move(const Vector& z) const;
  /// The gradient with respect to z, Mᵀg.
  void pull_back(const Vector& g, Vector& h) const;

  [[nodiscard]] Matrix matrix() const;
  /// A matrix L with LM = I.
  [[nodiscard]] Matrix left_inverse() const;

 private:
  Index n_;
  Vector origin_;
  std::optional<Matrix> M_;
};

}  // namespace ravine::detail
