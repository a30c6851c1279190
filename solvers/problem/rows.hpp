// The constraints of a problem as a box, sparse linear rows and blocks of nonlinear rows.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include <ravine/solvers/problem.hpp>
#include <ravine/solvers/problem/box.hpp>
#include <ravine/solvers/problem/point.hpp>

namespace ravine::detail {

/// One side of a row, as c(x) = sign·(the row's value − limit) ≤ 0. An equality has two, one after the other.
struct Side {
  std::size_t source;  ///< its place in Problem::constraints
  bool linear;
  Index row = 0;  ///< among the linear rows, or among the nonlinear ones
  double sign = 1, limit = 0;
  bool equality = false;
  bool mirror = false;          ///< the second side of an equality
  const Function* c = nullptr;  ///< of a nonlinear row: what gives its first side alone
};

/// A row counts as met within this many times Σ|∂c/∂xᵢ|·max(|xᵢ|, 1). That is some hundreds of roundings,
/// which leaves room for a long formula; Newton's method gets there in one more step than to 1e-7.
inline constexpr double row_tolerance = 256 * machine_eps;

/// The members of Problem::constraints are told apart here, once. The problem must outlive this.
class Rows {
 public:
  /// Throws InputError for a bound or a linear row that does not fit the problem.
  explicit Rows(const Problem& problem);
  ~Rows();

  [[nodiscard]] const Box& box() const { return box_; }
  /// The number of sides. Bounds have none.
  [[nodiscard]] Index size() const { return std::ssize(sides_); }
  [[nodiscard]] const Side& operator[](Index j) const { return sides_[j]; }
  /// There are rows or bounds.
  [[nodiscard]] bool any() const { return size() > 0 || box_.any; }
  /// All that has been declared or can be seen: there are no nonlinear rows, or convex ones and no equality.
  [[nodiscard]] bool convex() const { return convex_; }
  /// Tolerances grow with the size of a variable only up to this, which the problem's own numbers fix.
  [[nodiscard]] double horizon() const { return horizon_; }

  /// Each fills in c and the Jacobian at the sample's x. The first gives the nonlinear sides the value −∞.
  void evaluate_linear(Sample& at) const;
  void evaluate(Sample& at) const;
  /// The gradient of side j. A linear side needs no sample.
  [[nodiscard]] Slope slope(Index j, const Sample& at) const {
    return (sides_[j].linear ? linear_ : at.jacobian).row(sides_[j].row, sides_[j].sign);
  }
  [[nodiscard]] Slope slope(Index j) const { return linear_.row(sides_[j].row, sides_[j].sign); }
  /// Whether side j holds, in its own scale. It may be broken by rounding, but not so far that x lies more
  /// than `distance` outside, unless doubles can do no better.
  [[nodiscard]] bool holds(Index j, const Sample& at, double distance = infinity) const;
  /// Says which constraint x breaks and by how much, if it breaks one.
  [[nodiscard]] std::optional<std::string> broken_at(const Vector& x) const;

  /// The member of Problem::constraints at this place: as the user wrote it, as a message calls it, and with
  /// its number, as in "constraint 2 ('x1 <= 3')".
  [[nodiscard]] const std::string& written(std::size_t source) const { return *names_[source]; }
  [[nodiscard]] std::string name(std::size_t source) const;
  [[nodiscard]] std::string label(std::size_t source) const;

 private:
  struct Block;
  struct Reader;

  Box box_;
  Slopes linear_;
  mutable std::vector<Block> blocks_;
  mutable Vector values_, scratch_;  ///< the values of the nonlinear rows, and the gradient of one
  std::vector<Side> sides_;
  std::vector<const std::string*> names_;
  bool convex_ = true;
  double horizon_ = 0;
};

}  // namespace ravine::detail
