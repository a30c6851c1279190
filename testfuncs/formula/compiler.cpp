#include <algorithm>
#include <deque>
#include <numbers>
#include <numeric>

#include <ravine/solvers/core/text.hpp>
#include <ravine/testfuncs/core/maximum.hpp>
#include <ravine/testfuncs/formula/builder.hpp>

namespace ravine::detail {
namespace {

/// The turns of the loops around a part of the formula.
struct Loop {
  const Loop* outer = nullptr;
  std::string name{};
  Array index{};              ///< its value at each turn
  std::vector<int> parent{};  ///< the turn of the outer loop that each belongs to
  Index turns = 1;
};

/// Unless the user has given that name another meaning.
bool means_infinity(const Node& node) {
  return node.kind == Node::Kind::name && node.children.empty() && (node.name == "inf" || node.name == "Inf");
}

class Compiler {
 public:
  Compiler(const Symbols& symbols, bool with_x) : symbols_(symbols), with_x_(with_x) {}

  Array compile(const Node& node, const Loop& loop) {
    build.place = node.place;
    switch (node.kind) {
      case Node::Kind::number:
        return build.constant(loop.turns, [&](Index) { return node.number; });
      case Node::Kind::name:
        return name(node, loop);
      case Node::Kind::apply:
        return build.map(node.op, compile(node.children[0], loop));
      case Node::Kind::range:
        return range(node, loop);
      case Node::Kind::fold:
        break;
    }
    Array result = compile(node.children[0], loop);
    for (std::size_t k = 1; k < node.children.size(); ++k)
      result = build.map(node.children[k].join, result, compile(node.children[k], loop));
    return result;
  }

  /// The loop of a range. Its turns within turn k of the outer loop begin at starts[k].
  Loop open(const Node& range, const Loop& outer, std::vector<int>& starts) {
    const std::vector<int> first = whole_numbers(range.children[0], outer),
                           last = whole_numbers(range.children[1], outer);
    starts = {0};
    build.place = range.place;
    for (Index k = 0; k < outer.turns; ++k) {
      if (last[k] < first[k] && has_kink(range.op))
        range.place.fail(concat("the range ", first[k], "..", last[k], " is empty", turn_text(outer, k)));
      const Index end = starts.back() + std::max<Index>(0, Index{last[k]} - first[k] + 1);
      build.require_room(end);
      starts.push_back(static_cast<int>(end));
    }
    Loop loop{.outer = &outer, .name = range.name, .turns = starts.back()};
    for (int k = 0; k < outer.turns; ++k) loop.parent.resize(starts[k + 1], k);
    loop.index = build.constant(loop.turns, [&](Index k) {
      return static_cast<double>(first[loop.parent[k]] + k - starts[loop.parent[k]]);
    });
    return loop;
  }

  /// One element for each member.
  Array compile(const Node& node, const Family& family) {
    build.place = node.place;
    std::deque<Loop> loops(1);
    const auto width = std::ssize(family.names);
    for (Index j = 0; j < width; ++j) {
      std::vector<int> parent(family.size);
      if (j > 0) std::iota(parent.begin(), parent.end(), 0);
      const Array index = build.constant(family.size, [&](Index k) { return family.values[k * width + j]; });
      loops.push_back({&loops.back(), family.names[j], index, std::move(parent), family.size});
    }
    return compile(node, loops.back());
  }

  Builder build;

 private:
  Array name(const Node& node, const Loop& loop) {
    const std::string& name = node.name;
    if (symbols_.tables.contains(name) && !binds(&loop, name)) return table(node, loop);
    if (name == "x" && with_x_) return variable(node, loop);
    const bool scalar = binds(&loop, name) || name == "n" || name == "pi" || symbols_.numbers.contains(name);
    if (scalar && !node.children.empty())
      node.place.fail(quote(name) + " is a single number and takes no index");
    if (binds(&loop, name)) return index_value(loop, name);
    if (scalar) {
      const double value = name == "n"    ? static_cast<double>(symbols_.n)
                           : name == "pi" ? std::numbers::pi
                                          : symbols_.numbers.at(name);
      return build.constant(loop.turns, [&](Index) { return value; });
    }
    if (means_infinity(node)) return build.constant(loop.turns, [](Index) { return infinity; });
    const auto number = variable_number(name);
    if (!with_x_ && (number || name == "x")) node.place.fail("this formula must not depend on x");
    if (number && node.children.empty())
      return variable({.place = node.place, .children = {{.place = node.place, .number = *number}}}, loop);
    if (asks_for_maximum(name) && node.place.offset == 0) node.place.fail(how_to_maximise);
    node.place.fail(unknown_name("name", name, known_names(loop)));
  }

  static bool binds(const Loop* loop, const std::string& name) {
    while (loop != nullptr && loop->name != name) loop = loop->outer;
    return loop != nullptr;
  }

  [[nodiscard]] std::vector<std::string> known_names(const Loop& innermost) const {
    std::vector<std::string> known;
    for (const Loop* loop = &innermost; loop->outer != nullptr; loop = loop->outer)
      known.push_back(loop->name);
    for (const auto& entry : symbols_.numbers) known.push_back(entry.first);
    for (const auto& entry : symbols_.tables) known.push_back(entry.first);
    known.insert(known.end(), {with_x_ ? "x" : "n", "n", "pi"});
    return known;
  }

  Array index_value(const Loop& innermost, const std::string& name) {
    if (innermost.name == name) return innermost.index;
    return build.constant(innermost.turns, [&](Index turn) {
      const Loop* loop = &innermost;
      for (; loop->name != name; loop = loop->outer) turn = loop->parent[turn];
      return build.at(loop->index, turn);
    });
  }

  /// " at i = 3, j = 4", for a message.
  [[nodiscard]] std::string turn_text(const Loop& innermost, Index turn) const {
    std::vector<std::string> parts;
    for (const Loop* loop = &innermost; loop->outer != nullptr; turn = loop->parent[turn], loop = loop->outer)
      parts.insert(parts.begin(), concat(loop->name, " = ", exact_text(build.at(loop->index, turn))));
    return parts.empty() ? "" : " at " + join(parts, ", ");
  }

  std::vector<int> whole_numbers(const Node& node, const Loop& loop) {
    const Array array = compile(node, loop);
    if (array.varies()) node.place.fail("an index or a range must not depend on x");
    std::vector<int> numbers(array.size);
    for (Index k = 0; k < array.size; ++k) {
      const double value = build.at(array, k);
      if (!(std::abs(value) <= 1e9) || std::abs(value - std::round(value)) > 1e-9)
        node.place.fail(
            concat("expected a whole number of at most 1e9, but this is ", value, turn_text(loop, k)));
      numbers[k] = static_cast<int>(std::lround(value));
    }
    return numbers;
  }

  /// From 0.
  std::vector<int> indices(const Node& owner, std::size_t which, const Loop& loop, Index count) {
    std::vector<int> numbers = whole_numbers(owner.children[which], loop);
    for (Index k = 0; k < loop.turns; ++k) {
      if (numbers[k]-- >= 1 && numbers[k] < count) continue;
      const char* hint = numbers[k] < 0          ? "indices start at 1"
                         : loop.outer != nullptr ? "should the range end sooner?"
                                                 : "is the size right?";
      owner.children[which].place.fail(concat("the index ", numbers[k] + 1, turn_text(loop, k),
                                              " is out of the range 1..", count, "; ", hint));
    }
    return numbers;
  }

  Array variable(const Node& node, const Loop& loop) {
    if (node.children.empty() && symbols_.n == 1) return build.load(std::vector<int>(loop.turns));
    if (node.children.size() != 1) node.place.fail("x takes one index, as in x[1]");
    return build.load(indices(node, 0, loop, symbols_.n));
  }

  Array table(const Node& node, const Loop& loop) {
    const std::size_t count = node.children.size();
    if (count != 1 && count != 2)
      node.place.fail(concat(quote(node.name), " is a table, and takes one index or two"));
    const Matrix& values = symbols_.tables.at(node.name)(count == 1);
    const std::vector<int> rows = indices(node, 0, loop, values.rows());
    const std::vector<int> columns =
        count == 1 ? std::vector<int>(loop.turns) : indices(node, 1, loop, values.cols());
    return build.constant(loop.turns, [&](Index k) { return values(rows[k], columns[k]); });
  }

  Array range(const Node& node, const Loop& outer) {
    std::vector<int> starts;
    const Loop loop = open(node, outer, starts);
    const Array body = compile(node.children[2], loop);
    return build.reduce(node.op, body, std::move(starts));
  }

  const Symbols& symbols_;
  bool with_x_;
};

}  // namespace

std::optional<double> variable_number(const std::string& name) {
  const std::size_t digits = name.starts_with("x_") ? 2 : 1;
  if (!name.starts_with('x') || name.find_first_not_of("0123456789", digits) != std::string::npos)
    return std::nullopt;
  return parse_number(name.substr(digits));
}

Program compile(const Node& formula, const Symbols& symbols) {
  Compiler compiler(symbols, true);
  return compiler.build.finish(compiler.compile(formula, Loop()));
}

Family Family::member(Index k) const {
  const auto first = values.begin() + k * std::ssize(names);
  return {names, {first, first + std::ssize(names)}, 1};
}

Family family_of(const std::vector<Node>& ranges, const Symbols& symbols) {
  Compiler compiler(symbols, true);
  std::deque<Loop> loops(1);
  Family family;
  for (const Node& range : ranges) {
    std::vector<int> starts;
    loops.push_back(compiler.open(range, loops.back(), starts));
    if (loops.back().turns == 0) range.place.fail("the range is empty");
    family.names.push_back(range.name);
  }
  family.size = loops.back().turns;
  const auto width = std::ssize(ranges);
  compiler.build.require_room(family.size * width);
  family.values.resize(family.size * width);
  for (Index k = 0; k < family.size; ++k) {
    for (Index j = width, turn = k; j > 0; turn = loops[j--].parent[turn])
      family.values[k * width + j - 1] = static_cast<int>(compiler.build.at(loops[j].index, turn));
  }
  return family;
}

Program compile_each(const Node& formula, const Symbols& symbols, const Family& family) {
  Compiler compiler(symbols, true);
  return compiler.build.finish(compiler.compile(formula, family));
}

Program compile_largest(const Node& formula, const Symbols& symbols, const Family& family) {
  Compiler compiler(symbols, true);
  const Array each = compiler.compile(formula, family);
  return compiler.build.finish(compiler.build.reduce(Op::max, each, {0, static_cast<int>(family.size)}));
}

double constant_or_infinity(const Node& formula, const Symbols& symbols) {
  const bool negated = formula.kind == Node::Kind::apply && formula.op == Op::neg;
  const Node& bare = negated ? formula.children[0] : formula;
  if (!means_infinity(bare) || symbols.numbers.contains(bare.name)) return constant_value(formula, symbols);
  return negated ? -infinity : infinity;
}

double constant_value(const Node& formula, const Symbols& symbols) {
  Compiler compiler(symbols, false);
  const double value = compiler.build.at(compiler.compile(formula, Loop()), 0);
  if (!std::isfinite(value)) formula.place.fail(concat("the value is ", value));
  return value;
}

Vector constant_vector(const Node& formula, const Symbols& symbols) {
  Compiler compiler(symbols, false);
  const Loop once;
  compiler.build.place = formula.place;
  const Array index = compiler.build.constant(symbols.n, [](Index k) { return static_cast<double>(k + 1); });
  const Array array =
      compiler.compile(formula, Loop{&once, "i", index, std::vector<int>(symbols.n), symbols.n});
  return Vector::NullaryExpr(symbols.n, [&](Index k) {
    const double value = compiler.build.at(array, k);
    if (!std::isfinite(value)) formula.place.fail(concat("the value is ", value, " at i = ", k + 1));
    return value;
  });
}

}  // namespace ravine::detail
