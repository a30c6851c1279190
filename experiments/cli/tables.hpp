// The tables that `reproduce` can run. Each row of a table file is one call of `solve`.
#pragma once

#include <filesystem>

#include <ravine/experiments/papers/table.hpp>

namespace ravine::detail {

/// The papers' tables, and then ravine's own.
TableRegistry builtin_tables();

/// Reads a table file and checks every row of it, without a run. Adds the files that it reads to `inputs`.
TableEntry table_from_file(const std::filesystem::path& path, const Catalog& catalog,
                           std::vector<std::filesystem::path>& inputs);

/// Throws InputError if writing `output` would replace one of the inputs.
void require_not_an_input(const std::filesystem::path& output,
                          const std::vector<std::filesystem::path>& inputs);

}  // namespace ravine::detail
