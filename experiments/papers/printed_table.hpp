// The figures that a paper prints, and their errata, from CSV files as people save them.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include <ravine/solvers/types.hpp>

namespace ravine::detail {

/// The content of a file, and what messages call it.
struct NamedText {
  std::string text, source;
};

struct Erratum {
  std::string corrected, evidence;
  std::string origin;
};

struct PrintedTable {
  std::string source{};
  std::vector<std::string> columns{};
  /// Numbers are in their plain spelling, and a dash is empty.
  std::vector<std::vector<std::string>> rows{};
  std::vector<Count> lines{};  ///< where each row stands in the file
  /// By row and column, both from 0.
  std::map<std::pair<std::size_t, std::size_t>, Erratum> errata{};

  /// Throws InputError, which starts with `origin`, if there is no such column.
  [[nodiscard]] std::size_t column(const std::string& name, const std::string& origin) const;
  /// For a message.
  [[nodiscard]] std::string place(std::size_t row, std::size_t column) const;
};

/// The header is the row that has most of the `expected` names. The cells of `verbatim` columns stay as
/// typed.
PrintedTable read_printed_table(const NamedText& file, const std::set<std::string>& expected = {},
                                const std::set<std::string>& verbatim = {});

/// Adds those rows of a file of errata that are for the table called `name`.
void add_errata(PrintedTable& table, const std::string& name, const NamedText& file);

}  // namespace ravine::detail
