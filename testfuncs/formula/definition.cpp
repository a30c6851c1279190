#include <algorithm>

#include <ravine/solvers/core/text.hpp>
#include <ravine/testfuncs/core/entries.hpp>
#include <ravine/testfuncs/data/table.hpp>
#include <ravine/testfuncs/data/text_file.hpp>
#include <ravine/testfuncs/external/function.hpp>
#include <ravine/testfuncs/formula/definition.hpp>
#include <ravine/testfuncs/formula/rows.hpp>
#include <ravine/testfuncs/formula/sweep.hpp>

namespace ravine::detail {
namespace {

Matrix load(const std::variant<std::filesystem::path, Matrix>& data, const std::string& name,
            bool as_vector) {
  if (const auto* path = std::get_if<std::filesystem::path>(&data))
    return parse_table(read_text(*path), shown_path(*path), as_vector ? Shape::vector : Shape::matrix).values;
  const auto& values = std::get<Matrix>(data);
  if (as_vector && values.rows() > 1 && values.cols() > 1)
    refuse(quote(name), " has several columns, and takes two indices");
  return as_vector ? Matrix(values.reshaped()) : values;
}

Symbols symbols_of(const Definition& definition, Index n, const Arguments& arguments) {
  Symbols symbols{.n = n};
  for (const std::string& name : definition.parameters)
    symbols.numbers[name] = constant_or_infinity(
        parse_formula({concat(definition.origin, ", parameter ", name), arguments.text(name)}), symbols);
  for (const auto& entry : definition.data) {
    symbols.tables[entry.first] = [&entry,
                                   read = std::map<bool, Matrix>()](bool as_vector) mutable -> const Matrix& {
      if (!read.contains(as_vector)) read[as_vector] = load(entry.second, entry.first, as_vector);
      return read[as_vector];
    };
  }
  return symbols;
}

Vector point_of(const Definition::Point& point, const Symbols& symbols) {
  if (!point.is_list) return constant_vector(point.formulas[0], symbols);
  if (std::ssize(point.formulas) != symbols.n)
    refuse(point.formulas[0].place.source->origin, ": the list has ", point.formulas.size(),
           " components, but n = ", symbols.n);
  return Vector::NullaryExpr(symbols.n, [&](Index i) { return constant_value(point.formulas[i], symbols); });
}

Node merit_formula(const std::vector<Relation>& equations, Merit merit) {
  const Op inner = merit == Merit::max_abs || merit == Merit::sum_abs ? Op::abs : Op::square;
  const Op outer = merit == Merit::max_abs || merit == Merit::max_square ? Op::max : Op::add;
  std::vector<Node> terms;
  for (const Relation& equation : equations) {
    for (const auto& part : equation.parts)
      terms.push_back(equation.over_ranges(outer, apply(inner, part.difference)));
  }
  return fold(outer, std::move(terms));
}

/// Without an index.
bool mentions(const Node& node, const std::string& name) {
  if (node.kind == Node::Kind::name && node.name == name && node.children.empty()) return true;
  return std::ranges::any_of(node.children, [&](const Node& child) { return mentions(child, name); });
}

/// Formulas that do not mention n are as long as their highest index.
std::optional<Index> natural_size(const Definition& definition) {
  std::vector<Node> formulas{*definition.f};
  for (const Relation& relation : definition.constraints) {
    for (const Relation::Part& part : relation.parts)
      formulas.push_back(relation.over_ranges(Op::add, part.difference));
  }
  if (std::ranges::any_of(formulas, [](const Node& formula) { return mentions(formula, "n"); }))
    return std::nullopt;
  Index n = 1;
  for (const Node& formula : formulas) {
    if (!mentions(formula, "x")) n = std::max(n, compile(formula, {.n = largest_n}).n);
  }
  return n;
}

}  // namespace

Problem make_defined(const Definition& definition, Index n, const Arguments& arguments) {
  const Symbols symbols = symbols_of(definition, n, arguments);
  Problem problem{.x0 = definition.x0 ? point_of(*definition.x0, symbols) : Vector::Zero(n),
                  .convex = definition.convex,
                  .smooth = definition.smooth};
  if (definition.f) set_objective(problem, compile(*definition.f, symbols));
  if (!definition.equations.empty())
    set_objective(problem, compile(merit_formula(definition.equations, read_merit(arguments)), symbols));
  if (!definition.command.empty())
    set_outside_function(problem, definition.command, definition.folder, symbols.numbers);
  set_constraints(problem, definition.constraints, symbols);

  if (definition.x_star) problem.x_star = point_of(*definition.x_star, symbols);
  if (definition.f_star) problem.f_star = constant_value(*definition.f_star, symbols);
  if (definition.radius) {
    problem.radius = constant_value(*definition.radius, symbols);
    if (*problem.radius <= 0) definition.radius->place.fail("the radius must be positive");
  }
  if (definition.minimize_first) {
    const double k = constant_value(*definition.minimize_first, symbols);
    if (k < 1 || k >= static_cast<double>(n) || k != std::trunc(k))
      definition.minimize_first->place.fail(
          concat("minimize_first must be a whole number from 1 to n - 1 = ", n - 1));
    problem.minimize_first = static_cast<Index>(k);
  }
  return problem;
}

FunctionEntry formula_entry(const Spec& spec) {
  FunctionEntry entry{.name = "formula",
                      .parameters = {{"f", "", "the formula"},
                                     {"convex", "false", "whether it is convex"},
                                     {"fstar", "", "its least value"},
                                     {"constraints", "", "relations, between semicolons"}}};
  Spec own = spec;
  std::erase_if(own.values,
                [](const auto& value) { return value.first == "rotate" || value.first == "start"; });
  const Arguments arguments(own, entry.parameters);
  Definition definition{.f = parse_formula({"the formula", arguments.text("f")}),
                        .convex = arguments.choice<bool>("convex", {"false", "true"})};
  if (arguments.has("fstar")) definition.f_star = parse_formula({"fstar", arguments.text("fstar")});
  for (const std::string& text : split(arguments.text("constraints"), ';')) {
    if (!trim(text).empty())
      definition.constraints.push_back(parse_constraint({"the constraint", std::string(trim(text))}));
  }
  entry.n = natural_size(definition).value_or(entry.n);
  entry.make = [definition](Index n, const Arguments& given) { return make_defined(definition, n, given); };
  return entry;
}

}  // namespace ravine::detail
