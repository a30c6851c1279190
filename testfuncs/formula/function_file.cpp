// The keys of a function file. docs/functions.md describes them.
#include <algorithm>

#include <ravine/solvers/core/text.hpp>
#include <ravine/testfuncs/core/entries.hpp>
#include <ravine/testfuncs/data/settings.hpp>
#include <ravine/testfuncs/external/protocol.hpp>
#include <ravine/testfuncs/formula/definition.hpp>
#include <ravine/testfuncs/formula/lexer.hpp>

namespace ravine::detail {
namespace {

const std::vector<std::string> keys{"name",        "summary",        "source", "n",       "fixed",
                                    "f",           "equations",      "merit",  "command", "x0",
                                    "convex",      "smooth",         "radius", "fstar",   "xstar",
                                    "constraints", "minimize_first", "params", "data",    "format"};

Source source_of(const Setting& setting) {
  return {concat(setting.origin, " (", setting.key, ")"), setting.text()};
}

std::vector<Setting> filled_list(const Setting& setting) {
  if (setting.list().empty()) setting.reject("a list that is not empty");
  return setting.list();
}

Definition::Point read_point(const Setting& setting) {
  Definition::Point point{{}, setting.kind == Setting::Kind::list};
  for (const Setting& item : filled_list(setting)) point.formulas.push_back(parse_formula(source_of(item)));
  return point;
}

/// A list of numbers, or a list of rows.
Matrix read_matrix(const Setting& setting) {
  const std::vector<Setting> rows = filled_list(setting);
  const std::size_t width = filled_list(rows[0]).size();
  for (const Setting& row : rows) {
    if (row.list().size() != width) row.reject("made of rows of one length");
  }
  Matrix values(rows.size(), width);
  for (Index i = 0; i < values.rows(); ++i) {
    Index j = 0;
    for (const Setting& item : rows[i].list())
      values(i, j++) = constant_or_infinity(parse_formula(source_of(item)), {});
  }
  return values;
}

void add_symbol(const Setting& item, bool is_parameter, Definition& definition, FunctionEntry& entry) {
  const std::string& name = item.key;
  const auto tokens = tokenise(std::make_shared<Source>(Source{item.origin, name}));
  if (std::ranges::count(keys, name) > 0 && name.size() > 1)
    refuse(item.origin, ": the key ", quote(name), " belongs above the first [section]");
  const bool taken = is_reserved(name) || variable_number(name) || name == "rotate" || name == "start" ||
                     definition.data.contains(name) || std::ranges::count(definition.parameters, name) > 0;
  if (taken || tokens[0].kind != Token::Kind::name || tokens[0].text != name)
    refuse(item.origin, ": ", quote(name),
           taken ? " already has a meaning; choose another name" : " cannot be a name in a formula");
  if (item.kind == Setting::Kind::list) {
    definition.data[name] = read_matrix(item);
  } else if (is_parameter) {
    definition.parameters.push_back(name);
    entry.parameters.push_back({name, item.text(), ""});
  } else {
    definition.data[name] = entry.files.emplace_back(definition.folder / item.text());
  }
}

void read_key(const Setting& setting, Definition& definition, FunctionEntry& entry) {
  const std::string& key = setting.key;
  if (key == "name") entry.name = setting.text();
  if (key == "summary") entry.summary = setting.text();
  if (key == "source") entry.source = setting.text();
  if (key == "n") entry.n = setting.count(1, largest_n);
  if (key == "fixed") entry.fixed = setting.boolean();
  if (key == "convex") definition.convex = setting.boolean();
  if (key == "smooth") definition.smooth = setting.boolean();
  if (key == "f") definition.f = parse_formula(source_of(setting));
  if (key == "radius") definition.radius = parse_formula(source_of(setting));
  if (key == "fstar") definition.f_star = parse_formula(source_of(setting));
  if (key == "minimize_first") definition.minimize_first = parse_formula(source_of(setting));
  if (key == "x0") definition.x0 = read_point(setting);
  if (key == "xstar") definition.x_star = read_point(setting);
  if (key == "command") definition.command = read_command(setting, definition.folder, entry.files);
  if (key == "equations") {
    for (const Setting& item : filled_list(setting))
      definition.equations.push_back(parse_equation(source_of(item)));
  }
  if (key == "constraints") {
    for (const Setting& item : setting.list())
      definition.constraints.push_back(parse_constraint(source_of(item)));
  }
  if (key == "params" || key == "data") {
    for (const Setting& item : setting.table()) add_symbol(item, key == "params", definition, entry);
  }
}

}  // namespace

FunctionEntry read_function_file(const std::filesystem::path& path) {
  const Setting file = read_settings(path);
  file.allow_only(keys);
  FunctionEntry entry{.name = path.stem(), .source = path, .files = {path}};
  Definition definition{.origin = file.origin, .folder = path.parent_path()};
  for (const Setting& setting : file.items) read_key(setting, definition, entry);

  const auto has = [&](const char* key) { return file.find(key) != nullptr; };
  if (std::ranges::count_if(std::array{"f", "equations", "command"}, has) != 1)
    refuse(file.origin, " needs exactly one of the keys 'f', 'equations' and 'command'");
  if (!has("n")) refuse(file.origin, " needs the key 'n', the number of variables");
  if (has("equations")) entry.parameters.push_back(merit_parameter());
  if (const Setting* merit = file.find("merit")) {
    if (!has("equations")) refuse(merit->origin, ": 'merit' goes with 'equations'");
    entry.parameters.back().default_value = merit->text();
    read_merit(Arguments({.name = merit->origin}, entry.parameters));
  }
  entry.make = [definition](Index n, const Arguments& arguments) {
    return make_defined(definition, n, arguments);
  };
  return entry;
}

}  // namespace ravine::detail
