// The files of published/, which the build puts into the program.
#pragma once

#include <ravine/experiments/papers/printed_table.hpp>

namespace ravine::detail {

/// The content of each, by its name.
const std::map<std::string, std::string_view>& shipped_texts();

inline NamedText shipped_file(const std::string& name) {
  return {std::string(shipped_texts().at(name)), "the built-in " + name};
}

/// The figures of NAME.csv, with their errata.
inline PrintedTable shipped_print(const std::string& name) {
  PrintedTable table = read_printed_table(shipped_file(name + ".csv"));
  add_errata(table, name, shipped_file("errata.csv"));
  return table;
}

}  // namespace ravine::detail
