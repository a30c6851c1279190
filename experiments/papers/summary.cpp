#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include <ravine/experiments/papers/summary.hpp>
#include <ravine/solvers/core/text.hpp>

namespace ravine::detail {
namespace {

/// A computed number with one digit more than the printed one, or with six where nothing is printed.
std::string shown(const Value& value, const std::string& printed = "") {
  const auto* number = std::get_if<double>(&value);
  if (number == nullptr || !std::isfinite(*number)) return brief_text(value);
  const std::size_t point = printed.find('.');
  if (point == std::string::npos) return rounded_text(*number, 6);
  const std::size_t e = printed.find('e');
  return e == std::string::npos ? fmt::format("{:.{}f}", *number, printed.size() - point)
                                : fmt::format("{:.{}e}", *number, e - point);
}

std::string lines_with(const std::vector<Reproduction>& tables, Verdict verdict, std::string_view heading) {
  std::string lines;
  for (const Reproduction& table : tables) {
    for (const Comparison& cell : table.comparisons) {
      if (cell.finding.verdict != verdict) continue;
      const std::string computed =
          verdict == Verdict::erratum ? "" : ", computed " + shown(cell.computed, cell.published);
      lines +=
          fmt::format("  {}, row {}, {}: printed {}{}{}{}\n", table.entry.name, cell.row, cell.column,
                      cell.published, computed, cell.finding.note.empty() ? "" : ", ", cell.finding.note);
    }
  }
  return lines.empty() ? "" : concat("\n", heading, "\n", lines);
}

}  // namespace

Sheet column_view(const Reproduction& table, std::size_t j) {
  Sheet view{.columns = {table.sheet.columns[j]}};
  for (const Row& row : table.sheet.rows) view.rows.push_back({shown(row[j])});
  for (const Comparison& cell : table.comparisons) {
    if (cell.column != view.columns[0]) continue;
    view.columns = {cell.column, "printed", "verdict"};
    view.rows[cell.row - 1] = {shown(cell.computed, cell.published), cell.published,
                               to_string(cell.finding.verdict)};
  }
  for (Row& row : view.rows) row.resize(view.columns.size());
  return view;
}

void append_columns(Sheet& sheet, const Sheet& more, std::size_t most) {
  const auto count = static_cast<Index>(std::min(most, more.columns.size()));
  sheet.columns.insert(sheet.columns.end(), more.columns.begin(), more.columns.begin() + count);
  for (std::size_t i = 0; i < sheet.rows.size(); ++i)
    sheet.rows[i].insert(sheet.rows[i].end(), more.rows[i].begin(), more.rows[i].begin() + count);
}

Count count_verdict(const Reproduction& table, Verdict verdict) {
  return std::ranges::count(table.comparisons, verdict,
                            [](const Comparison& cell) { return cell.finding.verdict; });
}

Sheet verdict_counts(const std::vector<Reproduction>& tables) {
  Sheet counts{.columns = {"table"}};
  counts.columns.insert(counts.columns.end(), verdict_names.begin(), verdict_names.end());
  Row totals(counts.columns.size(), Count{0});
  totals[0] = "all";
  for (const Reproduction& table : tables) {
    if (table.comparisons.empty()) continue;
    Row& row = counts.rows.emplace_back(Row{table.entry.name});
    for (std::size_t v = 0; v < verdict_names.size(); ++v) {
      const Count cells = count_verdict(table, static_cast<Verdict>(v));
      row.emplace_back(cells);
      std::get<Count>(totals[v + 1]) += cells;
    }
  }
  if (counts.rows.size() > 1) counts.rows.push_back(totals);
  return counts;
}

std::string summarise(const std::vector<Reproduction>& tables) {
  const Sheet counts = verdict_counts(tables);
  if (counts.rows.empty()) return "These tables have no printed figures to be compared with.\n";
  return to_table(counts) + lines_with(tables, Verdict::erratum, "Errata") +
         lines_with(tables, Verdict::mismatch, "Mismatches");
}

std::string side_by_side(const Reproduction& table) {
  const Sheet& sheet = table.sheet;
  std::string text = concat(table.entry.name, ": ", table.entry.summary, "\n");
  if (table.entry.view) {
    const auto [view, key] = table.entry.view(sheet);
    return concat(text, to_table(view), key, "\n");
  }
  // A wide table comes in blocks, each of which repeats the columns that name the rows.
  constexpr std::size_t most_columns = 12;
  Sheet names{.rows = std::vector<Row>(sheet.rows.size())};
  Sheet block = names;
  for (std::size_t j = 0; j < sheet.columns.size(); ++j) {
    if (sheet.columns[j] == "seconds") continue;
    const Sheet part = column_view(table, j);
    if (part.columns.size() > 1 && block.columns.size() + part.columns.size() > most_columns)
      text += to_table(std::exchange(block, names)) + '\n';
    append_columns(block, part);
    if (std::ranges::count(table.entry.labels, sheet.columns[j]) > 0) append_columns(names, part);
  }
  return text + to_table(block);
}

}  // namespace ravine::detail
