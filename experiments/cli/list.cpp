#include <algorithm>
#include <ostream>

#include <ravine/experiments/cli/command.hpp>
#include <ravine/experiments/cli/tables.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

struct Item {
  std::string name, kind, summary, source;
  std::vector<Parameter> parameters{};
  const FunctionEntry* function = nullptr;  ///< null for a method or a table
  std::vector<std::string> sets{};
};

std::string sizes_text(const FunctionEntry& function) {
  if (function.n == 0) return "n from the data";
  return function.fixed ? concat("n = ", function.n) : concat("n >= ", function.least_n);
}

std::vector<Item> items_of(const Catalog& catalog, const std::string& group) {
  std::vector<Item> items;
  if (group == "functions" || group.starts_with('@')) {
    for (const std::string& name :
         group == "functions" ? catalog.functions.names() : expand_set(catalog.functions, group)) {
      const FunctionEntry& f = catalog.functions.at(Spec::parse(name).name);
      items.push_back({f.name, "function", f.summary, f.source, f.parameters, &f, sets_of(f)});
    }
  } else if (group == "methods") {
    for (const MethodEntry& m : catalog.methods.entries())
      items.push_back({m.name, "method", m.summary, m.source, m.parameters});
  } else {
    const TableRegistry tables = builtin_tables();
    for (const TableEntry& t : tables.entries()) items.push_back({t.name, "table", t.summary, t.source});
  }
  return items;
}

std::string setting(const Parameter& parameter) { return parameter.name + "=" + parameter.default_value; }

Record item_record(const Item& item) {
  const FunctionEntry* function = item.function;
  const std::vector<Parameter> parameters = function != nullptr ? parameters_of(*function) : item.parameters;
  std::vector<std::string> settings;
  std::ranges::transform(parameters, std::back_inserter(settings), setting);
  return {{"name", item.name},
          {"kind", item.kind},
          {"summary", item.summary},
          {"parameters", join(settings, ",")},
          {"n", function != nullptr && function->n > 0 ? Value(function->n) : Value()},
          {"sizes", function != nullptr ? sizes_text(*function) : ""},
          {"sets", join(item.sets, " ")},
          {"source", item.source}};
}

std::string describe(const std::string& group, const std::vector<Item>& items) {
  Record lines;
  const auto add_parameters = [&](const std::vector<Parameter>& parameters) {
    for (const Parameter& parameter : parameters)
      lines.emplace_back("    " + setting(parameter), parameter.help);
  };
  for (const Item& item : items) {
    std::vector<std::string> facts;
    if (const FunctionEntry* function = item.function) {
      const bool scalable = function->n > 0 && !function->fixed;
      facts.push_back(sizes_text(*function) + (scalable ? concat(", by default ", function->n) : ""));
    }
    if (!item.sets.empty()) facts.push_back(concat("@", join(item.sets, " @")));
    facts.push_back("source: " + item.source);
    lines.emplace_back("  " + item.name, item.summary);
    lines.emplace_back("", concat("(", join(facts, "; "), ")"));
    add_parameters(item.parameters);
  }
  if (group == "functions") {
    lines.emplace_back("  every function", "also takes");
    add_parameters(common_parameters());
  }
  return group + ":\n" + to_table(lines);
}

int list(const Invocation& call) {
  const Format format = call.format();
  const std::vector<std::string> groups{"functions", "methods", "tables"};
  std::vector<Record> records;
  std::vector<std::string> texts;
  for (const std::string& group : call.words.empty() ? groups : call.words) {
    if (std::ranges::count(groups, group) == 0 && !group.starts_with('@'))
      refuse(unknown_name("list", group, groups), " (@SET lists a set of functions)");
    const std::vector<Item> items = items_of(call.catalog, group);
    std::ranges::transform(items, std::back_inserter(records), item_record);
    texts.push_back(describe(group, items));
  }
  call.out << (format == Format::table ? join(texts, "\n") : in_format(to_sheet(records), format));
  return 0;
}

}  // namespace

Command list_command() {
  return {.name = "list",
          .usage = "[functions|methods|tables|@SET]",
          .summary = "Show the functions, methods and tables, with their parameters and sources.",
          .example = "ravine list methods --format csv",
          .flags = {format_flag()},
          .most_words = 1,
          .run = list};
}

}  // namespace ravine::detail
