// One element of a vector function, as the function of a NonlinearRow.
#pragma once

#include <ravine/solvers/constraints.hpp>

namespace ravine::detail {

/// Rows that are evaluated together. The copies of a problem share it, so only a copy of c may be called.
struct RowBlock {
  VectorFunction c;
  Index size;

  /// Throws InputError if what c writes has the wrong shape.
  void evaluate(const Vector& x, Vector& values, RowMatrix& jacobian) const;
};

/// sign·(element `index` of the block − limit).
struct BlockElement {
  std::shared_ptr<const RowBlock> block;
  Index index;
  double sign = 1, limit = 0;

  /// This evaluates the whole block. A run does that once for all its elements.
  double operator()(const Vector& x, Vector& g) const;
};

using RowNamer = std::function<std::string(Index row)>;

/// `nonlinear_rows`, with names of the caller's choice.
std::vector<Function> block_rows(VectorFunction c, const Vector& lower, const Vector& upper,
                                 const RowNamer& name);
/// Row k of A, between these limits.
SparseRow sparse_row(const RowMatrix& A, Index k, double lower, double upper, std::string name);

/// Replaces the functions of the nonlinear rows, and keeps their kinds, names and blocks.
void wrap_nonlinear(std::vector<Function>& constraints, const std::function<Function(Function)>& wrap,
                    const std::function<VectorFunction(VectorFunction)>& wrap_block);

}  // namespace ravine::detail
