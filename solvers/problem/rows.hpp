// The constraints of a problem, row by row.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <ravine/solvers/constraints.hpp>
#include <ravine/solvers/support/numbers.hpp>

namespace ravine::detail {

/// One side of a constraint, as c(x) = sign·(its value − limit) ≤ 0. An equality has two, one after the
/// other.
struct Side {
  enum class Form { bound, linear, nonlinear };

  Form form;
  std::size_t source;  ///< its place in Problem::constraints
  Index slot;          ///< the variable of a bound, or the column of the row's gradient
  double sign, limit;
  bool equality;
};

/// All sides at one point.
struct SideValues {
  Vector c;
  Matrix gradients;  ///< of the nonlinear rows
  Vector scratch;
};

class Rows {
 public:
  /// Throws InputError for a bound or a linear row that does not fit the problem.
  explicit Rows(const Problem& problem);

  [[nodiscard]] Index size() const { return std::ssize(sides_); }
  [[nodiscard]] const Side& operator[](Index j) const { return sides_[j]; }
  [[nodiscard]] bool has(Side::Form form) const;
  /// All that has been declared or can be seen: there are no nonlinear rows, or convex ones and no equality.
  [[nodiscard]] bool convex() const { return convex_; }
  /// The tightest bounds of each variable. Both are empty if there are no bounds.
  [[nodiscard]] const Vector& lower() const { return lower_; }
  [[nodiscard]] const Vector& upper() const { return upper_; }
  /// Moves each variable that is on or past a bound to this far inside it, relative to the bound if that is
  /// above 1.
  void clamp(Vector& x, double margin = 0) const;
  /// The slope along a fixed variable does not matter. Where it is not finite, as that of √x at 0, it becomes
  /// 0.
  void excuse_fixed(Vector& g) const;

  /// The sides that need no call of a function. The others get −∞.
  void evaluate_linear(const Vector& x, SideValues& values) const;
  /// The bounds at `asked`, and the rows at x, which is `asked` moved inside the bounds.
  void evaluate(const Vector& asked, const Vector& x, SideValues& values) const;

  /// g += weight·∇c.
  void add_gradient(Index j, const SideValues& values, double weight, Vector& g) const;
  [[nodiscard]] Vector gradient(Index j, const SideValues& values) const;
  /// ∇cᵀd and ‖∇c‖.
  [[nodiscard]] double slope(Index j, const SideValues& values, const Vector& d) const;
  [[nodiscard]] double norm(Index j, const SideValues& values) const;
  /// Whether side j holds at x, in its own scale. It may be broken by rounding, but not so far that x lies
  /// more than `distance` outside, unless doubles can do no better.
  [[nodiscard]] bool holds(Index j, const SideValues& values, const Vector& x,
                           double distance = infinity) const;

  /// For a message, as the user wrote it.
  [[nodiscard]] std::string name(Index j) const;
  /// For a certificate.
  [[nodiscard]] std::string cut_name(Index j) const;

 private:
  void add_sides(Side side, double lower, double upper);
  [[nodiscard]] Eigen::Ref<const Vector> column(const Side& side, const SideValues& values) const;

  const Problem* problem_;
  std::vector<Side> sides_;
  std::vector<const Vector*> linear_;
  std::vector<const Function*> nonlinear_;
  Vector lower_, upper_;
  bool convex_ = true;
};

/// A row counts as met within this many times Σ|∂c/∂xᵢ|·max(|xᵢ|, 1). That is some hundreds of roundings,
/// which leaves room for a long formula; Newton's method gets there in one more step than to 1e-7.
inline constexpr double row_tolerance = 256 * machine_eps;

/// The row as the user wrote it, or nothing.
std::string name_of(const Function& row);

/// Says which constraint x breaks and by how much, if it breaks one. It calls the constraints at x.
std::optional<std::string> broken_row(const Problem& problem, const Vector& x);

}  // namespace ravine::detail
