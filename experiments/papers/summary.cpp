#include <algorithm>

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

Count count_verdict(const Reproduction& table, Verdict verdict) {
  return std::ranges::count(table.comparisons, verdict,
                            [](const Comparison& cell) { return cell.finding.verdict; });
}

std::string summarise(const std::vector<Reproduction>& tables) {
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
  if (counts.rows.empty()) return "These tables have no printed figures to be compared with.\n";
  if (counts.rows.size() > 1) counts.rows.push_back(totals);
  return to_table(counts) + lines_with(tables, Verdict::erratum, "Errata") +
         lines_with(tables, Verdict::mismatch, "Mismatches");
}

std::string side_by_side(const Reproduction& table) {
  const Sheet& sheet = table.sheet;
  Sheet view{.rows = std::vector<Row>(sheet.rows.size())};
  for (std::size_t j = 0; j < sheet.columns.size(); ++j) {
    if (sheet.columns[j] == "seconds") continue;
    const std::size_t at = view.columns.size();
    view.columns.push_back(sheet.columns[j]);
    for (std::size_t i = 0; i < sheet.rows.size(); ++i) view.rows[i].emplace_back(shown(sheet.rows[i][j]));
    for (const Comparison& cell : table.comparisons) {
      if (cell.column != sheet.columns[j]) continue;
      if (view.columns.size() == at + 1) {
        view.columns.insert(view.columns.end(), {"printed", "verdict"});
        for (Row& row : view.rows) row.resize(at + 3);
      }
      Row& row = view.rows[cell.row - 1];
      row[at] = shown(cell.computed, cell.published);
      row[at + 1] = cell.published;
      row[at + 2] = to_string(cell.finding.verdict);
    }
  }
  return concat(table.entry.name, ": ", table.entry.summary, "\n", to_table(view));
}

}  // namespace ravine::detail
