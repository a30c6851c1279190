// Runs a program forwards for its value, and backwards for its derivatives.
#pragma once

#include <ravine/solvers/problem.hpp>
#include <ravine/testfuncs/formula/program.hpp>

namespace ravine::detail {

constexpr bool bends_down(Op op, double adjoint) { return op == Op::min ? adjoint > 0 : adjoint < 0; }
constexpr bool at_downward_kink(Op op, double a, double b, double adjoint) {
  return has_kink(op) && a == (op == Op::abs ? 0 : b) && bends_down(op, adjoint);
}

/// All its memory is taken at its construction, and touched only when it is used.
class Sweep {
 public:
  /// It gives one of the program's results. For a `convex` formula, a gradient is a true subgradient or is
  /// not finite.
  Sweep(std::shared_ptr<const Program> program, bool convex, Index which = 0);
  Sweep(const Sweep& other) : Sweep(other.program_, other.convex_, other.which_) {}
  Sweep& operator=(const Sweep&) = delete;

  double operator()(const Vector& x, Vector& g);
  std::vector<Vector> active_gradients(const Vector& x, double tolerance);
  Vector least_gradient(const Vector& x, double tolerance, const Vector& v);
  void hessian(const Vector& x, Matrix& H);

 private:
  double forward(const Vector& x);
  void backward(Vector& g);
  /// After `forward`: the gradient, with all ties decided along one direction.
  void limit_gradient(Vector& g);
  /// Element k is a root of 0, where its slope is infinite.
  [[nodiscard]] bool root_at_zero(const Instruction& step, Index k) const;
  /// Some such element passes the test.
  bool any_root(const auto& test) const;
  /// f falls as one of them rises.
  bool falls_with_a_root(const Vector& x, Vector& scratch);
  /// The gradient from just beside x if it is a subgradient at x too, or else NaN.
  void gradient_from_beside(const Vector& x, double f, Vector& g);

  /// The operands of element k's kink are within the tolerance of a tie.
  [[nodiscard]] bool tied(const Instruction& step, Index k, double tolerance) const;
  /// The derivatives of element k, with a tie decided by the slopes.
  [[nodiscard]] Local decided(const Instruction& step, Index k, double tolerance) const;
  /// The slope of every element along a direction, given by its components.
  void forward_slopes(const auto& direction, double tolerance);
  /// The gradient, with `derivatives(step, k)` for each operation; and H times that direction, if asked for.
  void careful_backward(const auto& derivatives, Vector& g, double* Hd = nullptr);
  /// Its step for a product or a function of a whole array.
  void careful_dense(const Instruction& step, bool curved);

  std::shared_ptr<const Program> program_;
  Index which_;
  Vector values_, adjoints_, slopes_, adjoint_slopes_;
  bool convex_, loaded_ = false;
};

/// Sets f and all that a formula can tell about it.
void set_objective(Problem& problem, const std::shared_ptr<const Program>& program, bool convex);

}  // namespace ravine::detail
