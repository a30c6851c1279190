// A formula compiled for one n. An instruction works on an array, with one element for each turn of the loops
// around it, and whatever does not depend on x is computed in advance. Every element is used once, so the
// reverse sweep assigns its derivative and never adds to it.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include <ravine/solvers/types.hpp>
#include <ravine/testfuncs/formula/syntax.hpp>

namespace ravine::detail {

/// The most elements that all the arrays of one formula may have.
inline constexpr Index largest_program = 50'000'000;

struct Instruction {
  enum class Kind {
    load,  ///< out[k] = x[index[k]]
    pick,  ///< out[k] = the element index[k]
    sum,   ///< out[k] = the sum of a[index[k]] up to before a[index[k + 1]]
    map,   ///< out[k] = op(a[k], b[k])
  };

  Kind kind;
  Op op = Op::add;
  Index size = 0, out = 0, a = 0, b = 0;  ///< arrays are offsets among the elements
  bool a_varies = false, b_varies = false;
  std::vector<int> index{};

  void run(const double* x, double* elements) const;
};

struct Program {
  std::vector<Instruction> instructions;
  std::vector<double> elements;  ///< the constants are filled in
  Index result = 0;
  Index n = 0;  ///< the highest index of x that occurs
  bool smooth = true;
  bool affine = false;
  bool polyhedral = false;  ///< affine, or a maximum of affine functions, and so convex
};

/// What the names in a formula stand for.
struct Symbols {
  Index n = 0;
  std::map<std::string, double> numbers{};
  /// A table, as a column if it is asked for with one index.
  std::map<std::string, std::function<const Matrix&(bool as_vector)>> tables{};
};

Program compile(const Node& formula, const Symbols& symbols);

/// The values that the indices after `for` run through. Without indices there is one member.
struct Family {
  std::vector<std::string> names{};
  std::vector<int> values{};  ///< member by member
  Index size = 1;

  [[nodiscard]] Family member(Index k) const;
};

Family family_of(const std::vector<Node>& ranges, const Symbols& symbols);
/// The program's result is an array, with one element for each member.
Program compile_each(const Node& formula, const Symbols& symbols, const Family& family);
/// The largest of those elements.
Program compile_largest(const Node& formula, const Symbols& symbols, const Family& family);

/// 3 for the names x3 and x_3.
std::optional<double> variable_number(const std::string& name);

/// A formula without x.
double constant_value(const Node& formula, const Symbols& symbols);
/// The same, but it may also be inf or -inf, for use as a bound.
double constant_or_infinity(const Node& formula, const Symbols& symbols);
/// A finite constant for each i from 1 to n.
Vector constant_vector(const Node& formula, const Symbols& symbols);

}  // namespace ravine::detail
