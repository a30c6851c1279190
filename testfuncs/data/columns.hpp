// The numbers in some columns of a table, with its decimal mark settled.
#pragma once

#include <functional>

#include <ravine/testfuncs/data/layout.hpp>

namespace ravine::detail {

/// Gives the value of a cell in column j that holds no number, or throws.
using OtherCell = std::function<double(const CellRow& row, std::size_t j)>;

/// Has a row for each row of the table. Throws InputError if the decimal mark is in doubt.
Matrix read_columns(const CellTable& table, const std::vector<std::size_t>& columns, const OtherCell& other);

/// The place of a cell that holds no number, and what it holds.
std::string bad_cell_text(const CellTable& table, const CellRow& row, std::size_t j);

}  // namespace ravine::detail
