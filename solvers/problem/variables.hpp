// The variables z in which a method works. The problem's own are x = origin + Mz.
//
// M is a scaling S, or it spans the directions N in which the linear equalities let x move, or it is SN.
#pragma once

#include <ravine/solvers/kernels/qr.hpp>
#include <ravine/solvers/problem/rows.hpp>
#include <ravine/solvers/problem/subspace.hpp>

namespace ravine::detail {

class Variables {
 public:
  /// The origin is the point nearest to x0 that meets the equalities, or as many as do not contradict each
  /// other. If `lean`, they may take no more memory than their entries do.
  Variables(const Problem& problem, const Rows& rows, bool lean);

  [[nodiscard]] bool changed() const { return mixed() || free_; }
  /// Some of x depends on several of z. Otherwise z is x, less the variables that are fixed.
  [[nodiscard]] bool mixed() const { return S_ != nullptr || subspace_; }
  [[nodiscard]] Index size() const {
    return subspace_ ? subspace_->size() : free_ ? std::ssize(*free_) : n();
  }
  [[nodiscard]] const Vector& origin() const { return origin_; }
  /// The first sides of linear equalities which, with the fixed variables, imply all the others.
  [[nodiscard]] const std::vector<Index>& equalities() const { return equalities_; }
  /// Moves the origin to another point that meets the equalities.
  void start_at(const Vector& x) { origin_ = x; }

  void to_problem(const Vector& z, Vector& x) const;
  [[nodiscard]] Vector to_method(const Vector& x) const;
  /// The move d = Mz, and the z of such a move.
  void move(const Vector& z, Vector& d) const;
  [[nodiscard]] Vector of_move(const Vector& d) const;
  /// Takes out of x what rounding has added to the equalities' residuals.
  void repair(Vector& x) const;
  /// The gradient with respect to z, Mᵀg. If `clean`, it is exactly 0 for a g that is normal to the
  /// equalities, so that no method follows the rounding errors.
  void pull_back(const Vector& g, Vector& h, bool clean = true) const;
  /// MZ.
  [[nodiscard]] Matrix moves(const Matrix& Z) const;
  /// How far each of x moves with a step of the length 1, were there no equalities.
  [[nodiscard]] const Vector& units() const { return units_; }

 private:
  [[nodiscard]] Index n() const { return origin_.size(); }
  void eliminate(const Rows& rows, bool lean);

  const Box& box_;
  Vector origin_, units_;
  const Matrix* S_ = nullptr;
  std::unique_ptr<Subspace> subspace_;
  std::optional<std::vector<Index>> free_;
  std::vector<Index> equalities_;
  Slopes A_;  ///< the equalities and the fixed variables are Ax = b
  std::vector<double> b_;
  mutable std::optional<PivotedQr> scaling_factors_;
  mutable Vector residuals_, y_;
};

}  // namespace ravine::detail
