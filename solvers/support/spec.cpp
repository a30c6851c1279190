#include <algorithm>

#include <ravine/solvers/registry.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine {
namespace {

using detail::quote;
using detail::refuse;
using detail::trim;

/// Takes from `rest` the text before the first separator that is outside quotes and brackets.
std::string_view take_until(std::string_view& rest, char separator) {
  bool quoted = false;
  bool bracketed = false;
  std::size_t end = 0;
  for (; end < rest.size() && (rest[end] != separator || quoted || bracketed); ++end) {
    if (rest[end] == '"') quoted = !quoted;
    if (!quoted && (rest[end] == '[' || rest[end] == ']')) bracketed = rest[end] == '[';
  }
  if (quoted) refuse("a double quote is not closed in ", quote(rest));
  const std::string_view taken = trim(rest.substr(0, end));
  rest.remove_prefix(std::min(end + 1, rest.size()));
  return taken;
}

/// Within quotes, a doubled quote stands for one.
std::string without_quotes(std::string_view text) {
  if (text.size() < 2 || !text.starts_with('"') || !text.ends_with('"')) return std::string(text);
  std::string plain;
  for (std::size_t i = 1; i + 1 < text.size(); i += text[i] == '"' && text[i + 1] == '"' ? 2 : 1)
    plain += text[i];
  return plain;
}

std::string with_quotes(const std::string& text) {
  if (text.find_first_of(",:\"[]") == std::string::npos && trim(text) == text) return text;
  return '"' + detail::join(detail::split(text, '"'), "\"\"") + '"';
}

}  // namespace

std::vector<std::string> detail::split_values(std::string_view text) {
  std::vector<std::string> values;
  while (!trim(text).empty()) values.push_back(without_quotes(take_until(text, ',')));
  return values;
}

Spec Spec::parse(std::string_view text) {
  std::string_view rest = text;
  Spec spec{.name = without_quotes(take_until(rest, ':'))};
  if (spec.name.empty()) refuse("a name is missing in ", quote(text));
  while (!trim(rest).empty()) {
    const std::string_view item = take_until(rest, ',');
    const std::size_t equals = item.find('=');
    if (equals == std::string_view::npos || equals == 0) {
      refuse("expected key=value, not ", quote(item), ", in ", quote(text),
             "; a value that holds a comma goes in double quotes");
    }
    std::string key(trim(item.substr(0, equals)));
    std::string value = without_quotes(trim(item.substr(equals + 1)));
    if (value.empty()) refuse(quote(key), " has no value in ", quote(text));
    for (const auto& earlier : spec.values) {
      if (earlier.first == key) refuse(quote(key), " is given twice in ", quote(text));
    }
    spec.values.emplace_back(std::move(key), std::move(value));
  }
  return spec;
}

std::string Spec::text() const {
  std::string text = with_quotes(name);
  char separator = ':';
  for (const auto& [key, value] : values)
    text += std::exchange(separator, ',') + key + '=' + with_quotes(value);
  return text;
}

}  // namespace ravine
