// A table to regenerate. Each file NAME.cpp in tables/ defines add_NAME(TableRegistry&), and the build finds
// it. If published/ holds a file of the table's name, the two are compared cell by cell.
#pragma once

#include <ravine/experiments/catalog.hpp>
#include <ravine/experiments/output/sheet.hpp>
#include <ravine/experiments/report/figure.hpp>

namespace ravine::detail {

enum class Verdict { exact, rounding, close, erratum, unexplained, mismatch };

struct Finding {
  Verdict verdict;
  std::string note{};
};

struct Cell {
  Value value;
  /// Asked when the value does not agree with the printed one to its digits. By default that is a mismatch.
  std::function<Finding(double printed)> explain{};
  /// Why the value cannot be trusted, if so. The cell is then a mismatch even if it agrees.
  std::string fault{};
};

struct Table {
  std::vector<std::string> columns{};
  std::vector<std::vector<Cell>> rows{};
};

struct TableEntry {
  static constexpr std::string_view kind = "table";

  std::string name{};
  std::string summary{};
  std::string source{};
  /// The columns that only name a row. They get no verdict, and neither does `seconds`.
  std::vector<std::string> labels{};
  /// Never reads the printed figures.
  std::function<Table(const Catalog&)> make{};
  /// Another layout for people to read, with its key, where the rows themselves would be too many.
  std::function<std::pair<Sheet, std::string>(const Sheet&)> view{};
  std::function<std::vector<Figure>(const Catalog&, const Sheet&)> figures{};
};

using TableRegistry = Registry<TableEntry>;

TableRegistry builtin_tables();

/// The content of published/NAME.csv, or nothing.
std::string_view published_text(std::string_view name);

}  // namespace ravine::detail
