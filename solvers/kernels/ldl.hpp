// The factors LDLᵀ of a sparse quasi-definite matrix, with the dense kernels for the part that fills in.
#pragma once

#include <vector>

#include <ravine/solvers/kernels/cholesky.hpp>

namespace ravine::detail {

class SparseLdl {
 public:
  /// The places of the entries of one triangle. They may repeat, and must include the whole diagonal.
  using Pattern = std::vector<std::pair<int, int>>;

  /// The first `positive` rows have positive pivots, and the others negative ones. It halts the run if the
  /// factors would not fit into the memory.
  SparseLdl(Index size, Index positive, const Pattern& pattern);

  /// The values are in the order of the pattern. Each pivot is lifted, so this cannot fail.
  void factorise(const std::vector<double>& values);
  [[nodiscard]] Vector solve(const Vector& b) const;
  /// As a share of the numbers that it was summed from. A small one has lost digits.
  [[nodiscard]] double least_pivot() const { return least_pivot_; }

 private:
  void sort_entries(const Pattern& pattern);
  /// Visits the columns below `end` in which row k of L has entries. Rows must come in turn.
  void walk_row(int k, int end, const auto& visit);
  void lay_out();
  /// Takes from row k, which is in `y_`, what the sparse columns hold of it. Returns the size of its pivot.
  double eliminate(int k);
  void factorise_tail(const Vector& sizes);

  int size_, head_ = 0;  ///< the columns from `head_` on are dense
  std::vector<int> order_;
  Vector signs_;
  // The given entries, by rows of the lower triangle, and the slot of each.
  std::vector<Index> given_starts_, slots_;
  std::vector<int> given_columns_;
  std::vector<double> given_;
  // The sparse columns of L, and the same places by rows.
  std::vector<Index> starts_, ends_, row_starts_;
  /// Where `eliminate` stops in each column. What a long one takes from the dense part is left to the dense
  /// kernels.
  std::vector<Index> stops_;
  std::vector<int> rows_, row_columns_, parents_, seen_in_;
  std::vector<double> L_;
  Vector D_, y_;
  Matrix rest_;  ///< what the sparse columns leave of the dense part
  std::optional<Cholesky> tail_;
  double least_pivot_ = 1;
};

}  // namespace ravine::detail
