#include <algorithm>

#include <ravine/experiments/output/sheet.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

using Cells = std::vector<std::string>;

/// Without control characters, which could move the cursor.
std::string printable(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

std::size_t letters(const std::string& utf8) {
  return std::count_if(utf8.begin(), utf8.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

std::string align(const std::vector<Cells>& lines, const std::vector<bool>& to_right) {
  std::vector<std::size_t> widths(to_right.size());
  for (const Cells& line : lines) {
    for (std::size_t j = 0; j < line.size(); ++j) widths[j] = std::max(widths[j], letters(line[j]));
  }
  std::string text;
  for (const Cells& line : lines) {
    std::string shown;
    for (std::size_t j = 0; j < line.size(); ++j) {
      const std::string padding(widths[j] - letters(line[j]), ' ');
      shown += (to_right[j] ? padding + line[j] : line[j] + padding) + "  ";
    }
    text += printable(shown.substr(0, shown.find_last_not_of(' ') + 1)) + '\n';
  }
  return text;
}

}  // namespace

std::string to_table(const Sheet& sheet) {
  std::vector<Cells> lines{sheet.columns};
  for (const Row& row : sheet.rows)
    std::ranges::transform(row, std::back_inserter(lines.emplace_back()), brief_text);
  return align(lines, numeric_columns(sheet));
}

std::string to_table(const Record& record) {
  std::vector<Cells> lines;
  for (const auto& [name, value] : record) {
    if (const auto* named = std::get_if<Named>(&value)) {
      lines.push_back({name, ""});
      for (Index i = 0; i < named->values.size(); ++i)
        lines.push_back({"  " + named->names[i], brief_text(named->values[i])});
    } else if (const std::string text = brief_text(value); !text.empty()) {
      lines.push_back({name, text});
    }
  }
  return align(lines, {false, false});
}

}  // namespace ravine::detail
