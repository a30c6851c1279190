#include <algorithm>
#include <fstream>
#include <sstream>

#include <ravine/experiments/cli/command.hpp>
#include <ravine/experiments/cli/interrupt.hpp>
#include <ravine/experiments/cli/tables.hpp>
#include <ravine/experiments/output/file.hpp>
#include <ravine/experiments/output/progress.hpp>
#include <ravine/experiments/papers/page.hpp>
#include <ravine/experiments/papers/summary.hpp>
#include <ravine/solvers/core/text.hpp>
#include <ravine/solvers/kernels/pass.hpp>

namespace ravine::detail {
namespace {

namespace fs = std::filesystem;

/// The tables that are named, or all; in either case in the registry's order.
std::vector<Reproduction> compute(const Invocation& call, const TableRegistry& registry) {
  std::vector<TableEntry> entries = registry.entries();
  std::erase_if(entries, [&](const auto& entry) {
    return !call.words.empty() && std::ranges::count(call.words, entry.name) == 0;
  });
  std::vector<Reproduction> tables;
  ProgressBar bar(call.err, entries.size());
  for (const TableEntry& entry : entries) {
    bar.show(tables.size(), entry.name);
    tables.push_back(reproduce(entry, call.catalog));
  }
  return tables;
}

/// The new verdicts, and those in the old file for the tables that were not run again.
Sheet merged_verdicts(const TableRegistry& registry, const std::vector<Reproduction>& tables,
                      const fs::path& old_file) {
  Sheet sheet{.columns = {"table", "row", "column", "published", "computed", "verdict", "note"}};
  std::ostringstream old_text;
  old_text << std::ifstream(old_file).rdbuf();
  const auto old_rows = parse_csv(old_text.str());
  for (const std::string& name : registry.names()) {
    const auto fresh =
        std::ranges::find(tables, name, [](const Reproduction& table) { return table.entry.name; });
    if (fresh != tables.end()) {
      for (const auto& [row, column, published, computed, finding, apart] : fresh->comparisons) {
        sheet.rows.push_back(
            {name, row, column, published, computed, to_string(finding.verdict), finding.note});
      }
      continue;
    }
    for (const auto& row : old_rows) {
      if (row[0] == name && row.size() == sheet.columns.size())
        sheet.rows.emplace_back(row.begin(), row.end());
    }
  }
  return sheet;
}

int reproduce_tables(const Invocation& call) {
  const TableRegistry registry = builtin_tables();
  for (const std::string& name : call.words) static_cast<void>(registry.at(name));
  const fs::path folder = call.text("out").value_or("results");
  prepare_folder(folder);
  require_no_other_page(folder);

  // Nothing is written until everything is computed, and a signal then waits for the last file.
  const std::vector<Reproduction> tables = compute(call, registry);
  {
    const InterruptGuard guard;
    for (const Reproduction& table : tables)
      write_file(folder / (table.entry.name + ".csv"), to_csv(table.sheet));
    write_file(folder / "verdicts.csv", to_csv(merged_verdicts(registry, tables, folder / "verdicts.csv")));
    write_reproduction_page(folder, tables, call.catalog, call.err);
  }

  call.out << summarise(tables);
  Count mismatches = 0;
  for (const Reproduction& table : tables) {
    if (!call.text("summary")) call.out << '\n' << side_by_side(table);
    mismatches += count_verdict(table, Verdict::mismatch);
  }
  call.out << concat("\n", mismatches == 0 ? "No mismatch" : concat("Mismatches: ", mismatches),
                     ". The tables, verdicts.csv and report.html are in ", folder.string(),
                     " (vector target ", vector_target(), ").\n");
  return mismatches == 0 ? 0 : 1;
}

}  // namespace

Command reproduce_command() {
  return {.name = "reproduce",
          .usage = "[TABLE...] [--out DIR]",
          .summary = "Regenerate the papers' tables, and compare them cell by cell with the printed figures.",
          .example = "ravine reproduce emshor-1 emshor-2 --out results",
          .flags = {{"out", "DIR", "the folder for the tables and verdicts.csv (default results)"},
                    {"summary", "", "print the summary without the tables"}},
          .most_words = SIZE_MAX,
          .run = reproduce_tables};
}

}  // namespace ravine::detail
