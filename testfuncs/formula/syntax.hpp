// A formula as a tree, before its names mean anything.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include <ravine/testfuncs/formula/operation.hpp>

namespace ravine::detail {

inline constexpr std::size_t longest_formula = 1 << 20;
inline constexpr int deepest_nesting = 200;

struct Source {
  std::string origin;  ///< such as "'mine.toml', line 3"
  std::string text;
};

/// A byte of a formula.
struct Place {
  std::shared_ptr<const Source> source{};
  std::size_t offset = 0;

  /// Throws InputError with the cause, the line of the formula, and a caret under this place.
  [[noreturn]] void fail(const std::string& cause) const;
};

struct Node {
  enum class Kind {
    number,
    name,   ///< with its indices as the children
    apply,  ///< `op` of one child
    fold,   ///< the children from left to right, each joined on by its own `join`
    range,  ///< `op` over the index `name`; the children are its first value, its last value and the body
  };

  Kind kind = Kind::number;
  Place place{};
  double number = 0;
  std::string name{};
  Op op = Op::add, join = Op::add;
  std::vector<Node> children{};
};

Node apply(Op op, Node operand);
Node fold(Op op, std::vector<Node> operands);

Node parse_formula(Source source);

/// `a <= b`, `a >= b`, `a = b` or a chain of them, as differences that must be ≤ 0 or = 0. An equation may
/// also be a bare formula. Either may end in `for i=1..n`.
struct Relation {
  struct Part {
    Node difference;
    bool equality;
    std::size_t begin, end;  ///< where its two sides stand in the text
  };

  std::vector<Part> parts;
  std::vector<Node> ranges;  ///< those after `for`, still without a body

  /// `op` of the body over those ranges.
  [[nodiscard]] Node over_ranges(Op op, Node body) const;
};

Relation parse_constraint(Source source);
Relation parse_equation(Source source);

/// The names that the language itself gives a meaning.
bool is_reserved(const std::string& name);

}  // namespace ravine::detail
