#include <algorithm>
#include <array>
#include <cmath>

#include <ravine/experiments/papers/printed_number.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/data/cells.hpp>
#include <ravine/testfuncs/data/text_file.hpp>

namespace ravine::detail {
namespace {

/// With ^ before raised digits, * for every sign of multiplication, and e for every letter of an exponent.
std::string in_ascii(std::string text) {
  constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "⁻", "⁺"};
  std::size_t first_raised = std::string::npos;
  for (const char* sign : raised) first_raised = std::min(first_raised, text.find(sign));
  if (first_raised != std::string::npos) text.insert(first_raised, 1, '^');
  for (std::size_t k = 0; k < raised.size(); ++k)
    replace_all(text, raised.at(k), std::string(1, "0123456789-+"[k]));

  const auto unify = [&](std::initializer_list<const char*> forms, const char* plain) {
    for (const char* form : forms) replace_all(text, form, plain);
  };
  unify({"$", "{", "}"}, "");
  unify({"\u00A0", "\u202F", "\u2009", "\\,"}, " ");
  unify({"−", "–", "‐", "‑"}, "-");
  unify({"**"}, "^");
  unify({"\\cdot", "\\times", "·", "⋅", "∙", "•", "×", "x", "X", "\u0445"}, "*");  // the last is Cyrillic
  unify({"E", "D", "d", "\u0435", "\u0415"}, "e");                                 // and so are these two
  return std::string(trim(text));
}

std::string without(std::string text, std::string_view signs) {
  std::erase_if(text, [&](char c) { return signs.find(c) != std::string_view::npos; });
  return text;
}

/// What stands before the 10 of a power: "1.2*", "1.2 ", "-" or nothing.
std::optional<std::string> factor_of_power(const std::string& before) {
  const std::string_view factor = trim(before);
  if (factor.empty() || factor == "-") return concat(factor, "1");
  if (factor.ends_with('*')) return std::string(factor.substr(0, factor.size() - 1));
  return before.ends_with(' ') ? std::optional(before) : std::nullopt;
}

std::optional<Spelling> respell_digits(std::string_view digits) {
  const auto number = digits.find('e') == std::string_view::npos ? read_number(trim(digits)) : std::nullopt;
  if (!number) return std::nullopt;
  Spelling spelling{"", number->mark, number->maybe_thousands};
  for (const char c : digits) {
    if (c == number->mark) spelling.plain += '.';
    if (c == '-' || (c >= '0' && c <= '9')) spelling.plain += c;
  }
  if (spelling.plain.ends_with('.')) spelling.plain.pop_back();
  return spelling;
}

std::optional<Spelling> respell_ascii(const std::string& text) {
  if (text.find('/') != std::string::npos)
    return parse_number(text) ? std::optional(Spelling{without(text, " ")}) : std::nullopt;
  const std::size_t power = text.find("10^");
  // Brackets without a sign, as in 1.2(3), give an uncertainty.
  const std::size_t end = std::min({power, text.find('e'), text.find("(-"), text.find("(+")});
  if (end == std::string::npos) return respell_digits(text);

  const auto factor = end == power ? factor_of_power(text.substr(0, end)) : text.substr(0, end);
  const std::string exponent = without(text.substr(end + (end == power ? 3 : 1)), " ()");
  auto spelling = factor ? respell_digits(*factor) : std::nullopt;
  const auto places = parse_count(exponent);
  if (!spelling || !places || !without(exponent, "+-0123456789").empty()) return std::nullopt;
  return Spelling{concat(spelling->plain, "e", *places), spelling->mark};
}

}  // namespace

std::optional<Spelling> respell(std::string_view typed) {
  auto spelling = respell_ascii(in_ascii(std::string(typed)));
  return spelling && parse_number(spelling->plain) ? spelling : std::nullopt;
}

std::optional<PrintedNumber> PrintedNumber::of(const std::string& plain) {
  const auto value = parse_number(plain);
  if (!value) return std::nullopt;
  if (plain.find('/') != std::string::npos) return PrintedNumber{*value, 0};
  if (plain.find_first_of(".e") == std::string::npos) return PrintedNumber{*value, 0.5};
  const std::vector<std::string> parts = split(plain, 'e');
  const std::size_t point = parts[0].find('.');
  const std::size_t decimals = point == std::string::npos ? 0 : parts[0].size() - point - 1;
  const double exponent = parts.size() > 1 ? parse_number(parts[1]).value_or(0) : 0;
  return PrintedNumber{*value, std::pow(10.0, exponent - static_cast<double>(decimals))};
}

bool PrintedNumber::stands_for(double computed) const {
  // An exact figure is still computed with rounding errors, which a few cancellations raise to about this.
  constexpr double arithmetic = 1e-12;
  const double error = std::abs(computed - value);
  if (slack == 0) return error <= arithmetic * (value == 0 ? 1 : std::abs(value));
  // One unit below 1e-3 lies 0, but nothing under half of it is rounded or truncated to 1e-3.
  const bool far_below = std::abs(computed) < std::abs(value) / 2;
  return error <= slack + 4 * machine_eps * std::abs(value) && !far_below;
}

}  // namespace ravine::detail
