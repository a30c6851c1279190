// The one reader for tables of numbers. docs/functions.md says what it takes.
#pragma once

#include <string>
#include <vector>

#include <ravine/solvers/types.hpp>

namespace ravine::detail {

struct NumberTable {
  Matrix values{};
  std::vector<std::string> names{};  ///< empty without a header
  std::vector<Count> lines{};        ///< where each row stands in the file
};

/// A vector may be a row or a column, and comes back as a column. Only there can "1,5" alone on a line
/// be 1.5.
enum class Shape { matrix, vector };

/// Throws InputError, which starts with `source` and names the row and the column.
NumberTable parse_table(std::string_view text, const std::string& source, Shape shape = Shape::matrix);

}  // namespace ravine::detail
