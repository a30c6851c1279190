#include <algorithm>
#include <array>

#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/formula/lexer.hpp>

namespace ravine::detail {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

/// Longer spellings come first. An empty meaning is a blank.
const std::vector<Spelling> symbols{
    {".**", ".^"},  {".*", ".*"},   {"./", "./"},   {".^", ".^"},   {".'", "'"},    {"’", "'"},
    {"′", "'"},     {"ᵀ", "'"},     {"**", "^"},    {"...", ".."},  {"..", ".."},   {"…", ".."},
    {"<=", "<="},   {">=", ">="},   {"==", "="},    {"<", "<="},    {">", ">="},    {"≤", "<="},
    {"⩽", "<="},    {"≦", "<="},    {"≥", ">="},    {"⩾", ">="},    {"≧", ">="},    {"−", "-"},
    {"–", "-"},     {"—", "-"},     {"‑", "-"},     {"‐", "-"},     {"×", "*"},     {"·", "*"},
    {"⋅", "*"},     {"∙", "*"},     {"∗", "*"},     {"÷", "/"},     {"∣", "|"},     {"\u00A0", ""},
    {"\u2009", ""}, {"\u202F", ""}, {"\u200B", ""}, {"\u2002", ""}, {"\u2003", ""}, {"\uFEFF", ""},
    {" ", ""},      {"\t", ""},     {"\n", ""},     {"\r", ""}};
const std::vector<Spelling> words{{"π", "pi"},  {"√", "sqrt"}, {"∑", "sum"},
                                  {"Σ", "sum"}, {"∏", "prod"}, {"∞", "inf"}};
const std::vector<Spelling> superscripts{{"⁰", "0"}, {"¹", "1"}, {"²", "2"}, {"³", "3"},
                                         {"⁴", "4"}, {"⁵", "5"}, {"⁶", "6"}, {"⁷", "7"},
                                         {"⁸", "8"}, {"⁹", "9"}, {"⁻", "-"}};
const std::vector<Spelling> subscripts{{"₀", "0"}, {"₁", "1"}, {"₂", "2"}, {"₃", "3"}, {"₄", "4"},
                                       {"₅", "5"}, {"₆", "6"}, {"₇", "7"}, {"₈", "8"}, {"₉", "9"}};

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::optional<std::string_view> take(std::string_view& rest, const std::vector<Spelling>& spellings) {
  for (const auto& [spelling, meaning] : spellings) {
    if (rest.empty() || rest[0] != spelling[0] || !rest.starts_with(spelling)) continue;
    rest.remove_prefix(spelling.size());
    return meaning;
  }
  return std::nullopt;
}

std::string take_all(std::string_view& rest, const std::vector<Spelling>& spellings) {
  std::string text;
  while (const auto meaning = take(rest, spellings)) text += *meaning;
  return text;
}

/// The bytes of a Latin, Greek or Cyrillic letter, or 0.
std::size_t letter_length(std::string_view rest) {
  if (rest.empty()) return 0;
  if (rest[0] == '_' || ((rest[0] | 0x20) >= 'a' && (rest[0] | 0x20) <= 'z')) return 1;
  return rest.size() > 1 && rest[0] >= '\xCE' && rest[0] <= '\xD3' ? 2 : 0;
}

std::string take_name(std::string_view& rest) {
  std::string name;
  while (const std::size_t length = !rest.empty() && is_digit(rest[0]) ? 1 : letter_length(rest)) {
    name += rest.substr(0, length);
    rest.remove_prefix(length);
  }
  return name + take_all(rest, subscripts);
}

std::string take_number(std::string_view& rest) {
  std::string number;
  const auto digits = [&] {
    for (; !rest.empty() && is_digit(rest[0]); rest.remove_prefix(1)) number += rest[0];
  };
  digits();
  // In x.^2.*y, the point belongs to the operator.
  if (rest.starts_with('.') && rest.substr(1, 1).find_first_of(".*/^") != 0) {
    number += '.';
    rest.remove_prefix(1);
    digits();
  }
  for (const Spelling& exponent : {Spelling{"", "e"}, {"+", "e"}, {"-", "e-"}, {"−", "e-"}}) {
    const std::size_t length = 1 + exponent.first.size();
    if (rest.size() <= length || (rest[0] | 0x20) != 'e' || !rest.substr(1).starts_with(exponent.first) ||
        !is_digit(rest[length]))
      continue;
    number += exponent.second;
    rest.remove_prefix(length);
    digits();
    break;
  }
  return number;
}

}  // namespace

std::vector<Token> tokenise(const std::shared_ptr<const Source>& source) {
  using Kind = Token::Kind;
  if (source->text.size() > longest_formula)
    refuse(source->origin, ": a formula may have at most ", longest_formula, " bytes");
  std::vector<Token> tokens;
  for (std::string_view rest = source->text; !rest.empty();) {
    const std::size_t at = source->text.size() - rest.size();
    if (const auto symbol = take(rest, symbols)) {
      if (!symbol->empty()) tokens.push_back({Kind::symbol, std::string(*symbol), at});
    } else if (const auto word = take(rest, words)) {
      tokens.push_back({Kind::name, std::string(*word), at});
    } else if (const std::string power = take_all(rest, superscripts); !power.empty()) {
      tokens.insert(tokens.end(), {{Kind::symbol, "^", at}, {Kind::number, power, at}});
    } else if (is_digit(rest[0]) || (rest[0] == '.' && rest.size() > 1 && is_digit(rest[1]))) {
      tokens.push_back({Kind::number, take_number(rest), at});
    } else if (letter_length(rest) > 0) {
      tokens.push_back({Kind::name, take_name(rest), at});
    } else if (rest[0] == '"') {
      const std::size_t length = rest.find('"', 1);
      if (length == std::string_view::npos) Place{source, at}.fail("this quotation mark is never closed");
      tokens.push_back({Kind::quotation, std::string(rest.substr(0, length + 1)), at});
      rest.remove_prefix(length + 1);
    } else if (std::string_view("+-*/^()[]{},=|':.").find(rest[0]) != std::string_view::npos) {
      tokens.push_back({Kind::symbol, {rest[0] == '{' ? '(' : rest[0] == '}' ? ')' : rest[0]}, at});
      rest.remove_prefix(1);
    } else {
      Place{source, at}.fail("this character has no meaning in a formula");
    }
  }
  tokens.push_back({Kind::end, "", source->text.size()});
  return tokens;
}

}  // namespace ravine::detail
