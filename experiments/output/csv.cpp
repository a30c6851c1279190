#include <utility>

#include <ravine/experiments/output/sheet.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

/// A spreadsheet would run such a text as a formula, unless an apostrophe stands before it.
bool looks_like_formula(const std::string& text) {
  const std::size_t first = text.find_first_not_of(' ');
  return first != std::string::npos &&
         std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos && !parse_number(text);
}

std::string csv_cell(const Value& value) {
  std::string text = exact_text(value);
  const bool is_text = std::holds_alternative<std::string>(value) || std::holds_alternative<Label>(value);
  if (is_text && looks_like_formula(text)) text.insert(text.begin(), '\'');
  if (text.find_first_of(",;\"\t\r\n") == std::string::npos) return text;
  return '"' + join(split(text, '"'), "\"\"") + '"';
}

}  // namespace

std::string csv_line(const Row& row) {
  std::string line;
  for (std::size_t i = 0; i < row.size(); ++i) line.append(i > 0 ? "," : "").append(csv_cell(row[i]));
  return line + '\n';
}

std::string to_csv(const Sheet& sheet) {
  std::string text = csv_line(Row(sheet.columns.begin(), sheet.columns.end()));
  for (const Row& row : sheet.rows) text += csv_line(row);
  return text;
}

std::vector<std::vector<std::string>> parse_csv(std::string_view text) {
  std::vector<std::vector<std::string>> rows;
  std::vector<std::string> row(1);
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (quoted && text.substr(i, 2) == "\"\"") {
      row.back() += text[i++];
    } else if (c == '"') {
      quoted = !quoted;
    } else if (c == ',' && !quoted) {
      row.emplace_back();
    } else if (c == '\n' && !quoted) {
      rows.push_back(std::exchange(row, {""}));
    } else if (c != '\r' || quoted) {
      row.back() += c;
    }
  }
  if (row.size() > 1 || !row[0].empty()) rows.push_back(row);
  return rows;
}

}  // namespace ravine::detail
