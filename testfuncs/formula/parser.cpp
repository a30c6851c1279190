//     sum     = product {('+' | '-') product}
//     product = signed {('*' | '/') signed}
//     signed  = ('+' | '-') signed | primary ['^' signed]
//     primary = number | name ['[' list ']'] | name '(' {range ','} list ')' | '(' sum ')' | '|' sum '|'
//     range   = name '=' sum '..' sum
#include <map>

#include <ravine/solvers/core/text.hpp>
#include <ravine/testfuncs/core/maximum.hpp>
#include <ravine/testfuncs/formula/lexer.hpp>

namespace ravine::detail {
namespace {

const std::map<std::string, Op> functions{
    {"abs", Op::abs},  {"sqrt", Op::sqrt}, {"exp", Op::exp}, {"log", Op::log},   {"ln", Op::log},
    {"sin", Op::sin},  {"cos", Op::cos},   {"tan", Op::tan}, {"atan", Op::atan}, {"sum", Op::add},
    {"prod", Op::mul}, {"max", Op::max},   {"min", Op::min}};

Node nest(const std::vector<Node>& ranges, Op op, Node body) {
  for (std::size_t k = ranges.size(); k-- > 0;) {
    Node outer = ranges[k];
    outer.op = op;
    outer.children.push_back(std::move(body));
    body = std::move(outer);
  }
  return body;
}

class Parser {
 public:
  explicit Parser(Source source)
      : source_(std::make_shared<Source>(std::move(source))), tokens_(tokenise(source_)) {}

  Node formula() {
    // Apart from max, such a word may be a parameter's name, and the compiler speaks if it is not.
    const bool operand_follows =
        next(1).kind == Token::Kind::name || next(1).kind == Token::Kind::number || next(1).text == "|";
    const bool is_call = next(1).text == "(";
    const bool opens_with_wish =
        next().text == "max" ? !is_call : operand_follows || (is_call && next().text.size() > 3);
    if (asks_for_maximum(next().text) && opens_with_wish) here().fail(how_to_maximise);
    Node node = sum();
    if (next().text == "<=" || next().text == ">=" || next().text == "subject")
      here().fail(
          "a constraint stands apart from the formula, after --constraint or in a file's list 'constraints'");
    expect("");
    return node;
  }

  Relation relation(bool equation) {
    Relation result;
    std::size_t begin = next().offset;
    Node left = sum();
    while (next().text == "=" || (!equation && (next().text == "<=" || next().text == ">="))) {
      const std::string sign = tokens_[at_++].text;
      const std::size_t middle = next().offset;
      Node right = sum();
      result.parts.push_back(
          {fold(Op::sub, sign == ">=" ? std::vector{right, left} : std::vector{left, right}), sign == "=",
           begin, next().offset});
      left = std::move(right);
      begin = middle;
    }
    if (result.parts.empty() && !equation) unexpected("'<=', '>=' or '='");
    if (result.parts.empty()) result.parts.push_back({std::move(left), true, begin, next().offset});
    for (bool more = accept("for"); more; more = accept(",")) add_range(result.ranges);
    expect("");
    return result;
  }

 private:
  [[nodiscard]] const Token& next(std::size_t ahead = 0) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
  }
  [[nodiscard]] Place here() const { return {source_, next().offset}; }

  bool accept(std::string_view text) {
    if (next().text != text) return false;
    ++at_;
    return true;
  }

  void expect(std::string_view text) {
    if (accept(text)) return;
    const bool operand =
        next().kind == Token::Kind::number || next().kind == Token::Kind::name || next().text == "(";
    if (operand && text != "=")
      here().fail(concat("an operator is missing before ", quote(next().text), "; a product needs '*'"));
    unexpected(text.empty() ? "an operator or the end" : quote(text));
  }

  [[noreturn]] void unexpected(const std::string& wanted) const {
    here().fail(concat("expected ", wanted, ", but ",
                       next().kind == Token::Kind::end ? "the formula ends" : "found " + quote(next().text)));
  }

  void descend() {
    if (++depth_ > deepest_nesting)
      here().fail(concat("the nesting is deeper than the limit of ", deepest_nesting));
  }

  Node chain(Node (Parser::*operand)(), std::pair<const char*, Op> one, std::pair<const char*, Op> other) {
    Node node{.kind = Node::Kind::fold, .place = here()};
    for (Op join = one.second;; join = tokens_[at_++].text == one.first ? one.second : other.second) {
      node.children.push_back((this->*operand)());
      node.children.back().join = join;
      if (next().text != one.first && next().text != other.first) break;
    }
    return node.children.size() == 1 ? std::move(node.children[0]) : std::move(node);
  }

  Node sum() { return chain(&Parser::product, {"+", Op::add}, {"-", Op::sub}); }
  Node product() { return chain(&Parser::with_sign, {"*", Op::mul}, {"/", Op::div}); }

  Node with_sign() {
    descend();
    Node node = accept("-") ? apply(Op::neg, with_sign()) : accept("+") ? with_sign() : power();
    --depth_;
    return node;
  }

  Node power() {
    std::vector<Node> operands;
    operands.push_back(primary());
    if (!accept("^")) return std::move(operands[0]);
    operands.push_back(with_sign());
    if (operands[1].kind == Node::Kind::number && operands[1].number == 2)
      return apply(Op::square, std::move(operands[0]));
    return fold(Op::pow, std::move(operands));
  }

  Node primary() {
    const Place place = here();
    if (accept("(")) return closed_by(")");
    if (accept("|")) return apply(Op::abs, closed_by("|"));
    if (next().kind != Token::Kind::number && next().kind != Token::Kind::name)
      unexpected("a number, a name or '('");
    const Token& token = tokens_[at_++];
    if (token.kind == Token::Kind::number) {
      const auto number = parse_number(token.text);
      if (!number) place.fail("this number is beyond the range of a double");
      return {.place = place, .number = *number};
    }
    if (functions.contains(token.text) || next().text == "(") return call(token.text, place);
    return {.kind = Node::Kind::name,
            .place = place,
            .name = token.text,
            .children = accept("[") ? list("]") : std::vector<Node>()};
  }

  Node closed_by(std::string_view bracket) {
    Node node = sum();
    expect(bracket);
    return node;
  }

  std::vector<Node> list(std::string_view bracket) {
    std::vector<Node> nodes;
    do {
      nodes.push_back(sum());
    } while (accept(","));
    expect(bracket);
    return nodes;
  }

  Node call(const std::string& name, const Place& place) {
    if (!functions.contains(name)) {
      std::vector<std::string> known;
      known.reserve(functions.size());
      for (const auto& function : functions) known.push_back(function.first);
      place.fail(name.size() < 3
                     ? concat(quote(name),
                              " is no function; an index goes in square brackets, and a product needs '*'")
                     : unknown_name("function", name, known));
    }
    if (!accept("(")) unexpected("'(' after " + name);
    const Op op = functions.at(name);
    std::vector<Node> ranges;
    while (is_binary(op) && next().kind == Token::Kind::name && next(1).text == "=") {
      add_range(ranges);
      expect(",");
    }
    std::vector<Node> arguments = list(")");
    depth_ -= static_cast<int>(ranges.size());
    const bool takes_list = op == Op::max || op == Op::min;
    if (is_binary(op) && ranges.empty() && (!takes_list || arguments.size() == 1))
      place.fail(concat(
          name, " needs a range, as in ", name, "(i=1..n, x[i])", takes_list ? ", or two values or more" : "",
          op == Op::max && place.offset == tokens_[0].offset ? concat(". Note that ", how_to_maximise) : ""));
    if (!takes_list && arguments.size() > 1)
      arguments[1].place.fail(name + " takes one value; a decimal needs a point");
    if (!is_binary(op)) return apply(op, std::move(arguments[0]));
    return nest(ranges, op, fold(op, std::move(arguments)));
  }

  void add_range(std::vector<Node>& ranges) {
    descend();
    if (next().kind != Token::Kind::name || is_reserved(next().text)) unexpected("a free name for the index");
    Node range{.kind = Node::Kind::range, .place = here(), .name = next().text};
    ++at_;
    expect("=");
    range.children.push_back(closed_by(".."));
    range.children.push_back(sum());
    ranges.push_back(std::move(range));
  }

  std::shared_ptr<const Source> source_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

}  // namespace

Node apply(Op op, Node operand) {
  Node node{.kind = Node::Kind::apply, .place = operand.place, .op = op};
  node.children.push_back(std::move(operand));
  return node;
}

Node fold(Op op, std::vector<Node> operands) {
  for (Node& operand : operands) operand.join = op;
  Node node{.kind = Node::Kind::fold, .place = operands[0].place};
  node.children = std::move(operands);
  return node;
}

Node Relation::over_ranges(Op op, Node body) const { return nest(ranges, op, std::move(body)); }

Node parse_formula(Source source) { return Parser(std::move(source)).formula(); }
Relation parse_constraint(Source source) { return Parser(std::move(source)).relation(false); }
Relation parse_equation(Source source) { return Parser(std::move(source)).relation(true); }

bool is_reserved(const std::string& name) {
  return functions.contains(name) || name == "x" || name == "n" || name == "pi" || name == "for";
}

}  // namespace ravine::detail
