#include <ravine/experiments/verify/evaluator.hpp>
#include <ravine/solvers/cuts/proof.hpp>

namespace ravine::detail {
namespace {

bool agrees(double written, const Certificate::Cut& fresh) {
  const double rounding = rounding_error(fresh.value, fresh.x, fresh.gradient);
  return std::abs(written - fresh.value) <= agreement_in_roundings * rounding;
}

}  // namespace

Evaluator::Evaluator(const Problem& problem, const Options& options)
    : rows(problem), problem_(problem), patience_(options) {
  const auto add = [&](std::size_t source, const Slope& slope, double limit) {
    if (std::isfinite(limit))
      functions_[cut_name(source, slope.sign < 0)] = {nullptr, slope, -slope.sign * limit};
  };
  for (Index j = 0; j < rows.size(); ++j) {
    if (rows[j].linear) add(rows[j].source, rows.slope(j), rows[j].limit);
    if (rows[j].c != nullptr) functions_[cut_name(rows[j].source, false)] = {.c = rows[j].c, .side = j};
  }
  for (const Box::Given& bound : rows.box().given) {
    add(bound.source, Slope::axis(bound.index, -1), bound.lower);
    add(bound.source, Slope::axis(bound.index), bound.upper);
  }
}

void Evaluator::require_patience() const {
  if (patience_.exhausted()) deny("the time ran out, or the work was interrupted");
}

bool Evaluator::is_linear(const Cut& cut) const {
  const auto named = functions_.find(cut.of);
  return named != functions_.end() && named->second.c == nullptr;
}

Certificate::Cut Evaluator::evaluate(const Function& function, const Vector& x,
                                     const std::string& label) const {
  if (!rows.box().holds(x)) deny(label, " lies outside the bounds");
  require_patience();
  Cut cut{.x = x, .gradient = Vector::Zero(x.size())};
  cut.value = function(x, cut.gradient);
  if (cut.gradient.size() != x.size()) deny("the function changed the length of its gradient");
  rows.box().excuse(cut.gradient);
  if (!std::isfinite(cut.value)) deny("the function is not finite at ", label);
  return cut;
}

void Evaluator::require_value(double written, const Cut& fresh, const std::string& label) {
  if (agrees(written, fresh)) return;
  deny("the value at ", label, " is given as ", exact_text(written), ", but the function has ",
       exact_text(fresh.value), " there");
}

std::optional<std::string> Evaluator::other_gradient(const Cut& written, const Cut& fresh,
                                                     const std::string& label) {
  Index j = 0;
  const double last_bits = agreement_in_roundings * machine_eps * fresh.gradient.cwiseAbs().maxCoeff();
  if ((written.gradient - fresh.gradient).cwiseAbs().maxCoeff(&j) <= last_bits) return std::nullopt;
  return concat("component ", j + 1, " of the gradient at ", label, " is given as ",
                exact_text(written.gradient[j]), ", but the function has ", exact_text(fresh.gradient[j]),
                " there");
}

Certificate::Cut Evaluator::by_name(const Cut& cut, const std::string& label) const {
  if (cut.of == "f") return at(cut.x, label);
  if (const auto named = functions_.find(cut.of); named != functions_.end()) {
    const Named& function = named->second;
    if (function.c != nullptr) return evaluate(*function.c, cut.x, label);
    if (!cut.x.isZero(0)) deny(label, " is of a bound or a linear row, and so its point must be 0");
    return {.x = cut.x, .value = function.value, .gradient = function.slope.dense(problem_.n())};
  }
  const bool from_below = cut.of.ends_with(" from below");
  const std::vector<std::string> words = split(cut.of, ' ');
  const Count k = words.size() > 1 ? parse_count(words[1]).value_or(0) - 1 : -1;
  if (k < 0 || k >= std::ssize(problem_.constraints) || cut.of != cut_name(k, from_below))
    deny(label, " is of ", quote(cut.of), ", which is neither f nor one of the problem's ",
         problem_.constraints.size(), " constraints");
  if (functions_.contains(cut_name(k, false)) && !is_linear({.of = cut_name(k, false)}))
    deny(label, " is from below, but ", rows.label(k), " is not linear");
  deny(label, " needs the ", from_below ? "lower" : "upper", " limit of ", rows.label(k), ", which has none");
}

// Version 0.2 counted a very large family of rows as one, their largest, so its certificates may number the
// rows otherwise. A cut of any row is as good as a cut of the one that is named.
std::optional<Certificate::Cut> Evaluator::by_search(const Cut& cut) const {
  const Index n = problem_.n();
  const bool is_large =
      square(static_cast<double>(problem_.constraints.size())) * static_cast<double>(n) > 1e6;
  if (cut.of == "f" || !is_large) return std::nullopt;
  Sample all{{.x = cut.x}};
  const bool inside = rows.box().holds(cut.x);
  if (inside) rows.evaluate(all);
  for (const auto& [of, function] : functions_) {
    if (function.c != nullptr && !inside) continue;
    const Slope slope = function.c != nullptr ? rows.slope(function.side, all) : function.slope;
    const double value = function.c != nullptr ? all.c[function.side] : function.value + slope.dot(cut.x);
    if (!(std::abs(value - cut.value) <= agreement_in_roundings * rounding_error(value, cut.x, cut.gradient)))
      continue;
    const Cut found{of, function.c != nullptr ? cut.x : Vector::Zero(n),
                    function.c != nullptr ? value : function.value, slope.dense(n), cut.weight};
    if (found.gradient.allFinite() && !other_gradient(cut, found, "")) return found;
  }
  return std::nullopt;
}

Certificate::Cut Evaluator::remake(const Cut& cut, const std::string& label) const {
  try {
    Cut fresh = by_name(cut, label);
    if (!fresh.gradient.allFinite()) deny("the function's gradient is not finite at ", label);
    require_value(cut.value, fresh, label);
    fresh.of = cut.of;
    fresh.weight = cut.weight;
    return other_gradient(cut, fresh, label) ? by_search(cut).value_or(fresh) : fresh;
  } catch (const std::runtime_error&) {
    require_patience();
    if (std::optional<Cut> found = by_search(cut)) return *found;
    throw;
  }
}

}  // namespace ravine::detail
