// A mark that only ever stands before three digits marks thousands if the other is known to mark decimals.
// With nothing to go by, 1.234 is a decimal, and so is 1,234 between semicolons.
#include <algorithm>
#include <cmath>

#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/data/columns.hpp>

namespace ravine::detail {
namespace {

/// The first cell in which each mark is surely a decimal one, and the first in which it may mark thousands.
struct MarksSeen {
  std::string point, doubtful_point, comma, doubtful_comma;

  void note(const CellTable& table, const CellRow& row, std::size_t j, const CellNumber& number) {
    std::string& sure = number.mark == '.' ? point : comma;
    std::string& doubtful = number.mark == '.' ? doubtful_point : doubtful_comma;
    std::string& first = number.maybe_thousands ? doubtful : sure;
    if (number.mark != 0 && first.empty()) first = table.place(row, j) + quote(row.cells[j]);
  }
  [[nodiscard]] bool in_doubt() const {
    return point.empty() && comma.empty() && !(doubtful_point.empty() && doubtful_comma.empty());
  }
};

/// So that 1.234 means the same whichever columns are read, the others of numbers settle a doubt if they
/// agree.
void consult_other_columns(const CellTable& table, MarksSeen& seen) {
  std::vector<MarksSeen> marks(table.width);
  std::vector<bool> has_text(table.width);
  for (const CellRow& row : table.rows) {
    for (std::size_t j = table.labels; j < row.cells.size(); ++j) {
      if (has_text[j]) continue;
      const auto number = read_number(row.cells[j]);
      if (number) marks[j].note(table, row, j, *number);
      has_text[j] = !number && !is_gap_among_numbers(row.cells[j]);
    }
  }
  std::string point, comma;
  for (std::size_t j = 0; j < table.width; ++j) {
    if (!has_text[j] && point.empty()) point = marks[j].point;
    if (!has_text[j] && comma.empty()) comma = marks[j].comma;
  }
  if (!point.empty() && !comma.empty()) return;
  seen.point = point;
  seen.comma = comma;
}

/// The mark that sets off thousands in the doubtful cells, or 0.
char thousands_mark(const CellTable& table, const MarksSeen& seen) {
  const auto& [point, doubtful_point, comma, doubtful_comma] = seen;
  if (!comma.empty() && !point.empty())
    refuse(comma, " has a decimal comma, but", point.substr(table.source.size() + 1), " has a decimal point");
  const bool semicolons = table.separator == ';';
  const bool unclear = point.empty() ? !semicolons || !doubtful_point.empty() : semicolons;
  if (!doubtful_comma.empty() && comma.empty() && unclear)
    refuse(doubtful_comma, " is ambiguous: its comma may mark decimals or thousands");
  if (!comma.empty() && !doubtful_point.empty()) return '.';
  return !point.empty() && !doubtful_comma.empty() ? ',' : '\0';
}

}  // namespace

Matrix read_columns(const CellTable& table, const std::vector<std::size_t>& columns, const OtherCell& other) {
  Matrix values(table.rows.size(), columns.size());
  MarksSeen seen;
  for (Index i = 0; i < values.rows(); ++i) {
    const CellRow& row = table.rows[i];
    for (Index k = 0; k < values.cols(); ++k) {
      const auto number = read_number(row.cell(columns[k]));
      values(i, k) = number ? number->value : other(row, columns[k]);
      if (number) seen.note(table, row, columns[k], *number);
    }
  }
  if (seen.in_doubt() && columns.size() < table.width - table.labels) consult_other_columns(table, seen);
  const char thousands = thousands_mark(table, seen);
  for (Index i = 0; thousands != 0 && i < values.rows(); ++i) {
    for (Index k = 0; k < values.cols(); ++k) {
      const auto number = read_number(table.rows[i].cell(columns[k]));
      if (number && number->maybe_thousands && number->mark == thousands)
        values(i, k) = std::round(1000 * number->value);
    }
  }
  return values;
}

std::string bad_cell_text(const CellTable& table, const CellRow& row, std::size_t j) {
  return table.place(row, j) +
         (row.cell(j).empty() ? "the cell is empty" : quote(row.cell(j)) + " is not a finite number");
}

}  // namespace ravine::detail
