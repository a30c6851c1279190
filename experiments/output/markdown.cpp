#include <ravine/experiments/output/sheet.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

std::string markdown_line(const Row& row) {
  std::string line = "|";
  for (const Value& value : row) {
    line += ' ';
    for (const char c : short_text(value)) {
      if (std::string_view("\\`*_[]|~$!").find(c) != std::string_view::npos) line += '\\';
      line += c == '<'   ? "&lt;"
              : c == '>' ? "&gt;"
              : c == '&' ? "&amp;"
                         : std::string(1, static_cast<unsigned char>(c) < ' ' ? ' ' : c);
    }
    line += " |";
  }
  return line + '\n';
}

}  // namespace

std::string to_markdown(const Sheet& sheet) {
  std::string text = markdown_line({sheet.shown_columns().begin(), sheet.shown_columns().end()}) + '|';
  for (const bool numeric : numeric_columns(sheet)) text += numeric ? "--:|" : "---|";
  text += '\n';
  for (const Row& row : sheet.rows) text += markdown_line(row);
  return text;
}

}  // namespace ravine::detail
