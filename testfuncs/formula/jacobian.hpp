// All the results of a program, with their gradients.
#pragma once

#include <optional>

#include <ravine/solvers/constraints.hpp>
#include <ravine/testfuncs/formula/sweep.hpp>

namespace ravine::detail {

/// A VectorFunction. Each gradient costs time in proportion to the elements that its result depends on. The
/// memory is taken at the first call, and a copy has its own.
class Jacobian {
 public:
  /// For a `convex` formula, a gradient is a true subgradient or is not finite.
  Jacobian(std::shared_ptr<const Program> program, bool convex)
      : program_(std::move(program)), convex_(convex) {}
  Jacobian(const Jacobian& other) : Jacobian(other.program_, other.convex_) {}
  Jacobian& operator=(const Jacobian&) = delete;

  void operator()(const Vector& x, Vector& values, RowMatrix& jacobian);

 private:
  void prepare(Index n);
  /// Adds the gradient of one result to g, and lists the variables that it has.
  void backward(Index result);
  void pass_back(const Instruction& step, Index k, double w);
  void pass_to(Index element, double w);

  std::shared_ptr<const Program> program_;
  bool convex_;
  std::vector<double> values_, adjoints_;
  std::vector<int> makers_;                ///< of each element, its instruction, or −1 for a constant
  std::vector<bool> reached_;              ///< of each element
  std::vector<std::vector<int>> waiting_;  ///< of each instruction, its elements that have been reached
  std::vector<int> heap_;                  ///< the instructions that have some
  Vector g_;
  std::vector<int> variables_;
};

}  // namespace ravine::detail
