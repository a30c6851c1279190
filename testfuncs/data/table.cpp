// Each separator that the file shows is tried in turn, and the first that explains the whole file wins. If
// none does, the error of the likeliest is reported.
#include <numeric>

#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/data/columns.hpp>
#include <ravine/testfuncs/data/table.hpp>

namespace ravine::detail {
namespace {

NumberTable all_numbers(const CellTable& cells) {
  const auto bad_cell = [&](const CellRow& row, std::size_t j) -> double {
    refuse(bad_cell_text(cells, row, j));
  };
  // A matrix of more than 8 MB is not made for a ragged file.
  if (cells.rows.size() * cells.width > 1000000) {
    for (const CellRow& row : cells.rows) {
      if (row.cells.size() < cells.width) bad_cell(row, row.cells.size());
    }
  }
  std::vector<std::size_t> columns(cells.width - cells.labels);
  std::iota(columns.begin(), columns.end(), cells.labels);
  NumberTable table{.values = read_columns(cells, columns, bad_cell)};
  if (!cells.names.empty()) table.names.assign(cells.names.begin() + cells.labels, cells.names.end());
  for (const CellRow& row : cells.rows) table.lines.push_back(row.line);
  return table;
}

std::pair<CellTable, NumberTable> first_reading(std::string_view text, const std::string& source,
                                                Shape shape) {
  const std::string separators = likely_separators(text);
  std::string first_error;
  for (const char separator : separators) {
    try {
      CellTable cells = numeric_layout(text, source, separator);
      NumberTable table = all_numbers(cells);
      const Index rows = table.values.rows(), columns = table.values.cols();
      // A damaged table must not pass as one column of decimal commas, nor lose its empty cells among blanks.
      const bool fallback = !first_error.empty() && separator == ' ';
      if (fallback && columns == 1 &&
          (shape == Shape::matrix || (!table.names.empty() && table.names[0].find(',') != std::string::npos)))
        break;
      if (fallback && separators[0] == '\t' && table.names.empty() && text.find_first_of("0123456789") > 2)
        break;
      if (shape == Shape::matrix) return {std::move(cells), std::move(table)};
      if (rows > 1 && columns > 1)
        refuse(source, " has ", rows, " rows and ", columns, " columns, but must be one row or one column");
      table.lines.resize(rows * columns, table.lines[0]);
      table.values.resize(rows * columns, 1);
      return {std::move(cells), std::move(table)};
    } catch (const InputError& error) {
      if (first_error.empty()) first_error = error.what();
    }
  }
  throw InputError(first_error);
}

}  // namespace

NumberTable parse_table(std::string_view text, const std::string& source, Shape shape) {
  return first_reading(text, source, shape).second;
}

CellTable parse_cells(std::string_view text, const std::string& source) {
  try {
    return first_reading(text, source, Shape::matrix).first;
  } catch (const InputError&) {
    return mixed_layout(text, source);
  }
}

Vector read_column(const CellTable& table, const std::string& name) {
  return read_columns(table, {table.column(name)}, [&](const CellRow& row, std::size_t j) {
    const auto truth = read_truth(row.cell(j));
    if (!truth) refuse(bad_cell_text(table, row, j));
    return *truth;
  });
}

}  // namespace ravine::detail
