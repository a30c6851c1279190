// The inequalities of a master problem, in dense blocks over the few variables that each function has.
#pragma once

#include <span>

#include <ravine/solvers/cuts/combination.hpp>

namespace ravine::detail {

/// Row j is aⱼᵀd ≤ bⱼ + r for a term with the model r, aⱼᵀd ≤ bⱼ for a limit, and aⱼᵀd = bⱼ for an equality.
struct MasterRows {
  enum class Kind { term, limit, equality };
  struct Block {
    Kind kind;
    int rows, width;
    Index row, column, entry;  ///< its first ones, among the rows, the `variables` and the `entries`
  };

  explicit MasterRows(Index size) : n(size), places_(size, -1) {}
  void clear();
  /// Adds the parts of one function, with their slacks. The terms come first, and one with a single cut needs
  /// no row.
  void add(Kind kind, std::span<Part* const> added, std::span<const double> their_slacks);

  [[nodiscard]] Index rows() const { return std::ssize(parts); }
  [[nodiscard]] Eigen::Map<const Vector> b() const { return {slacks.data(), rows()}; }
  /// Ad and g + Aᵀw, for a matrix that is laid out as the entries are.
  void times(const std::vector<double>& A, const Vector& d, Vector& product) const;
  void add_transposed(const std::vector<double>& A, const Vector& w, Vector& g) const;

  Index n;
  std::vector<Block> blocks;
  std::vector<int> variables;
  std::vector<double> entries;  ///< of each block, row by row
  std::vector<double> slacks;
  std::vector<Part*> parts;  ///< of the rows
  /// The terms with one cut, and the sums of their slopes and of their slacks.
  std::vector<Part*> linear;
  Vector linear_slope;
  double linear_slack = 0;

 private:
  std::vector<int> places_;  ///< of each variable in the block that is being added
};

}  // namespace ravine::detail
