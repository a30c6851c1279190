#include <algorithm>
#include <cmath>

#include <ravine/experiments/papers/verdicts.hpp>
#include <ravine/solvers/core/text.hpp>

namespace ravine::detail {
namespace {

/// The unit of the last printed digit; 0 for a whole number or a fraction.
double last_place(const std::string& printed) {
  const std::size_t e = std::ranges::find(printed, 'e') - printed.begin();
  const std::size_t point = printed.find('.');
  if (point == std::string_view::npos && e == printed.size()) return 0;
  const double exponent = e < printed.size() ? parse_number(printed.substr(e + 1)).value_or(0) : 0;
  return std::pow(10.0,
                  exponent - (point == std::string_view::npos ? 0 : static_cast<double>(e - point - 1)));
}

Finding judge(const Cell& cell, const std::string& printed) {
  if (!cell.fault.empty()) return {Verdict::mismatch, cell.fault};
  if (agrees(cell.value, printed)) return {Verdict::exact};
  const auto number = parse_number(printed);
  return cell.explain && number ? cell.explain(*number) : Finding{Verdict::mismatch};
}

Finding judge_with_errata(const std::string& table, const Comparison& place, const Cell& cell) {
  static const auto errata = parse_csv(published_text("errata"));
  for (const auto& erratum : errata) {  // table, row, column, printed, corrected, evidence
    if (erratum[0] != table || erratum[1] != std::to_string(place.row) || erratum[2] != place.column)
      continue;
    const bool fits = judge(cell, erratum[4]).verdict <= Verdict::close;
    return {fits ? Verdict::erratum : Verdict::mismatch, concat("should be ", erratum[4], ": ", erratum[5])};
  }
  return judge(cell, place.published);
}

std::vector<Comparison> compare(const TableEntry& entry, const Table& table) {
  const auto printed = parse_csv(published_text(entry.name));
  if (printed.empty()) return {};
  if (printed[0] != table.columns || printed.size() != table.rows.size() + 1) {
    throw std::logic_error(entry.name + " has not the shape of the printed table");
  }
  std::vector<Comparison> comparisons;
  for (std::size_t i = 1; i < printed.size(); ++i) {
    for (std::size_t j = 0; j < table.columns.size(); ++j) {
      const Cell& cell = table.rows[i - 1][j];
      const std::string& column = table.columns[j];
      if (column == "seconds" || printed[i][j].empty()) continue;
      Comparison comparison{static_cast<Count>(i), column, printed[i][j], cell.value, {Verdict::mismatch}};
      comparison.finding = judge_with_errata(entry.name, comparison, cell);
      const bool label = std::count(entry.labels.begin(), entry.labels.end(), column) > 0;
      if (!label || comparison.finding.verdict != Verdict::exact) comparisons.push_back(comparison);
    }
  }
  return comparisons;
}

}  // namespace

bool agrees(const Value& computed, const std::string& printed) {
  const auto* number = std::get_if<double>(&computed);
  const auto wanted = parse_number(printed);
  if (number == nullptr || !wanted) return exact_text(computed) == printed;
  const double unit = last_place(printed);
  return std::abs(*number - *wanted) <= unit + 1e-12 * std::max(std::abs(*wanted), unit > 0 ? 0.0 : 1.0);
}

Reproduction reproduce(const TableEntry& entry, const Catalog& catalog) {
  const Table table = entry.make(catalog);
  Sheet sheet{.columns = table.columns};
  for (const auto& cells : table.rows) {
    Row& row = sheet.rows.emplace_back();
    for (const Cell& cell : cells) row.push_back(cell.value);
  }
  return {entry, sheet, compare(entry, table)};
}

}  // namespace ravine::detail
