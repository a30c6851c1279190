// The variables z in which a method works. The problem's own are x = origin + Mz.
//
// M is a scaling, or it spans the directions in which the linear equalities let x move, or both.
#pragma once

#include <optional>
#include <vector>

#include <ravine/solvers/problem/rows.hpp>

namespace ravine::detail {

class Variables {
 public:
  /// The origin is the point nearest to x0 that meets the equalities, or as many as do not contradict each
  /// other.
  Variables(const Problem& problem, const Rows& rows);

  [[nodiscard]] bool changed() const { return M_ || free_; }
  /// Some of x depends on several of z. Otherwise z is x, less the variables that are fixed.
  [[nodiscard]] bool mixed() const { return M_.has_value(); }
  [[nodiscard]] Index size() const { return M_ ? M_->cols() : free_ ? std::ssize(*free_) : origin_.size(); }
  [[nodiscard]] const Vector& origin() const { return origin_; }
  /// Independent equalities that imply all the others, each as its upper and its lower side.
  [[nodiscard]] const std::vector<std::pair<Index, Index>>& equalities() const { return equalities_; }
  /// Moves the origin to another point that meets the equalities.
  void start_at(const Vector& x) { origin_ = x; }

  void to_problem(const Vector& z, Vector& x) const;
  [[nodiscard]] Vector to_method(const Vector& x) const;
  /// The move Mz.
  [[nodiscard]] Vector move(const Vector& z) const;
  /// Takes out of x what rounding has added to the equalities' residuals.
  void repair(Vector& x) const;
  /// The gradient with respect to z, Mᵀg. If `clean`, it is exactly 0 for a g that is normal to the
  /// equalities, so that no method follows the rounding errors.
  void pull_back(const Vector& g, Vector& h, bool clean = true) const;

  [[nodiscard]] Matrix matrix() const;
  /// A matrix L with LM = I.
  [[nodiscard]] Matrix left_inverse() const;

 private:
  void eliminate(const Rows& rows);

  Vector origin_;
  std::optional<Matrix> M_;
  std::optional<std::vector<Index>> free_;
  std::vector<std::pair<Index, Index>> equalities_;
  Matrix A_, corrector_;  ///< the equalities are Ax = b, and A·corrector = I
  Vector b_;
  Vector units_;  ///< the lengths of the scaling's rows
};

}  // namespace ravine::detail
