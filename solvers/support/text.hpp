// Numbers to and from text, the same in every locale, and the wording of errors.
#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ravine/solvers/types.hpp>

namespace ravine::detail {

/// The shortest text that reads back to the same bits.
std::string exact_text(double value);
std::string rounded_text(double value, int digits);

/// A finite decimal number, or a fraction of two such as 5/6.
std::optional<double> parse_number(std::string_view text);
/// A whole number of at most 2⁵³ in size, which may be written as 1e6.
std::optional<Count> parse_count(std::string_view text);

std::string_view trim(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
/// The values of a list in a SPEC, between commas and without their quotes.
std::vector<std::string> split_values(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// A user's text for a message: in quotes, on one line, and cut short if it is long.
std::string quote(std::string_view text);
/// "unknown KIND 'name'; did you mean 'close'?", or the known names if none of them is close.
std::string unknown_name(std::string_view kind, std::string_view name, const std::vector<std::string>& known);

inline std::string to_text(std::string_view text) { return std::string(text); }
inline std::string to_text(double value) { return rounded_text(value, 6); }
std::string to_text(std::integral auto value) { return std::to_string(value); }

std::string concat(const auto&... parts) {
  std::string text;
  ((text += to_text(parts)), ...);
  return text;
}

/// "1 row", "2 rows".
std::string counted(std::integral auto count, std::string_view noun) {
  return concat(count, " ", noun, count == 1 ? "" : "s");
}

[[noreturn]] void refuse(const auto&... parts) { throw InputError(concat(parts...)); }

}  // namespace ravine::detail
