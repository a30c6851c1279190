// Constraints whose form a method can use. Each is also a Function that is ≤ 0 where it holds, and goes
// into Problem::constraints like any other:
//
//     problem.constraints = {Bound{.index = 0, .lower = 0}, LinearRow{.a = a, .lower = 1, .upper = 1}, c};
#pragma once

#include <limits>
#include <string>
#include <vector>

#include <ravine/solvers/problem.hpp>

namespace ravine {

/// lower ≤ x[index] ≤ upper. Either may be infinite, and equal ones fix the variable. No function is
/// evaluated outside the bounds.
struct Bound {
  Index index = 0;
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
  std::string name{};  ///< for messages: the row as the user wrote it

  /// max(lower − x[index], x[index] − upper).
  double operator()(const Vector& x, Vector& g) const;
};

/// lower ≤ aᵀx ≤ upper. Equal limits make an equality.
struct LinearRow {
  Vector a{};
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
  std::string name{};

  /// max(lower − aᵀx, aᵀx − upper).
  double operator()(const Vector& x, Vector& g) const;
};

/// c(x) ≤ 0, or c(x) = 0. Any other Function in Problem::constraints is taken as an inequality with no name.
struct NonlinearRow {
  Function c{};
  bool equality = false;
  std::string name{};

  /// c(x), or |c(x)| for an equality.
  double operator()(const Vector& x, Vector& g) const;
};

/// lower ≤ Σ a[k]·x[indices[k]] ≤ upper: a linear row without its zeros. The indices rise.
struct SparseRow {
  std::vector<Index> indices{};
  Vector a{};
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
  std::string name{};

  double operator()(const Vector& x, Vector& g) const;
};

// Each of these returns one Function for each row, to be added to Problem::constraints. Messages call the
// rows "NAME, row 1" and so on.

/// The constraints lower ≤ x ≤ upper.
std::vector<Function> bounds(const Vector& lower, const Vector& upper);
/// lower ≤ Ax ≤ upper.
std::vector<Function> linear_rows(const RowMatrix& A, const Vector& lower, const Vector& upper,
                                  const std::string& name = "");
/// lower ≤ c(x) ≤ upper. A run calls its own copy of c once at each point. An element gives a row for each
/// limit that is finite, the upper one first, and one row if they are equal. In a convex problem, it must be
/// convex under an upper limit and concave above a lower one.
std::vector<Function> nonlinear_rows(VectorFunction c, const Vector& lower, const Vector& upper,
                                     const std::string& name = "");

}  // namespace ravine
