#include <algorithm>

#include <ravine/experiments/output/run_row.hpp>
#include <ravine/experiments/papers/field.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

const std::vector<std::string> fields_with_points{"x",       "x_last",      "x_lower",
                                                  "x_upper", "multipliers", "aggregate_slope"};

}  // namespace

Field::Field(const std::string& text) : name_(text) {
  const std::size_t open = text.find('[');
  if (open == std::string::npos || !text.ends_with(']')) return;
  name_ = text.substr(0, open);
  component_ = parse_count(text.substr(open + 1, text.size() - open - 2)).value_or(0);
}

void Field::check(const Record& blank, bool foreign, const std::string& origin) const {
  std::vector<std::string> known = fields_of_methods;
  for (const auto& [name, value] : blank) known.push_back(name);
  if (name_ == "coefficients") refuse(origin, ": name one coefficient by its place, as in 'x[1]'");
  if (std::ranges::count(known, name_) == 0 && !foreign)
    refuse(origin, ": ", unknown_name("field", name_, known));
  const Count n = std::get<Count>(Field("n").in(blank));
  if (std::ranges::count(fields_with_points, name_) == 0) {
    if (component_) refuse(origin, ": the field ", quote(name_), " has no components");
  } else if (!component_ || *component_ < 1) {
    refuse(origin, ": name one component of ", quote(name_), ", from ", name_, "[1] to ", name_, "[", n, "]");
  }
}

Value Field::in(const Record& record) const {
  const auto found = std::ranges::find(record, name_, [](const auto& field) { return field.first; });
  if (found == record.end()) return {};
  if (!component_) return found->second;
  const auto* point = std::get_if<Vector>(&found->second);
  return point != nullptr && *component_ <= point->size() ? Value((*point)[*component_ - 1]) : Value();
}

}  // namespace ravine::detail
