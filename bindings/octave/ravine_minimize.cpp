// [x, f, info] = ravine_minimize(calcfg, x0, 'name', value, ...). ravine_minimize.m describes it.
#include <algorithm>
#include <map>

#include <ravine/experiments/case/request.hpp>
#include <ravine/experiments/cli/solve.hpp>
#include <ravine/experiments/verify.hpp>
#include <ravine/solvers/problem/element.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/text.hpp>

#include "gateway.hpp"

namespace ravine::octave {
namespace {

using detail::concat;
using detail::counted;
using detail::infinity;
using detail::refuse;

/// The options, from structs and from pairs of a name and a value. An empty value is as good as none.
class Settings {
 public:
  Settings(int count, const mxArray** inputs) {
    for (int k = 0; k < count; ++k) {
      const mxArray* input = inputs[k];
      if (mxIsStruct(input) && mxGetNumberOfElements(input) == 1) {
        for (int field = 0; field < mxGetNumberOfFields(input); ++field)
          add(mxGetFieldNameByNumber(input, field), mxGetFieldByNumber(input, 0, field));
        continue;
      }
      const std::string name = read_text(input, "the name of an option");
      if (++k == count) refuse("the option ", detail::quote(name), " has no value");
      add(name, inputs[k]);
    }
  }

  /// Null if it is not given.
  [[nodiscard]] const mxArray* find(const std::string& name) const {
    const auto found = values_.find(name);
    return found == values_.end() ? nullptr : found->second;
  }

  template <class T>
  std::optional<T> read(const std::string& name, T (*reader)(const mxArray*, const std::string&)) const {
    return find(name) == nullptr ? std::nullopt : std::optional(reader(find(name), name));
  }

  /// The enumerator whose position is that of the value among the names. The default is the first.
  template <class Enum>
  [[nodiscard]] Enum choice(const std::string& name, const std::vector<std::string>& names) const {
    const std::string text = read(name, read_text).value_or(names[0]);
    const auto found = std::ranges::find(names, text);
    if (found == names.end()) refuse(detail::unknown_name(name, text, names));
    return static_cast<Enum>(found - names.begin());
  }

 private:
  void add(const std::string& name, const mxArray* value) {
    const std::vector<std::string> known{"method", "eps",      "convex",    "smooth",     "f_star",
                                         "radius", "max_iter", "max_evals", "time_limit", "stop",
                                         "check",  "threads",  "lb",        "ub",         "A",
                                         "b",      "Aeq",      "beq",       "nonlcon"};
    if (std::ranges::count(known, name) == 0) refuse(detail::unknown_name("option", name, known));
    values_[name] = value == nullptr || mxIsEmpty(value) ? nullptr : value;
  }

  std::map<std::string, const mxArray*> values_;
};

Vector read_limits(const Settings& settings, const std::string& name, Shape shape, double otherwise) {
  const mxArray* given = settings.find(name);
  if (given != nullptr && mxGetNumberOfElements(given) > 1) return shape.read(given, name);
  return Vector::Constant(shape.n(), settings.read(name, read_number).value_or(otherwise));
}

/// Returns the start, moved within the bounds.
Vector add_bounds(Problem& problem, const Settings& settings, Shape shape) {
  const Vector lower = read_limits(settings, "lb", shape, -infinity);
  const Vector upper = read_limits(settings, "ub", shape, infinity);
  for (Index i = 0; i < shape.n(); ++i) {
    if (lower[i] == -infinity && upper[i] == infinity) continue;
    if (!(lower[i] <= upper[i] && lower[i] < infinity && upper[i] > -infinity))
      refuse("entry ", i + 1, " of lb and ub is ", lower[i], " and ", upper[i], ", which no number meets");
    problem.constraints.emplace_back(Bound{i, lower[i], upper[i], concat("lb and ub, entry ", i + 1)});
  }
  return problem.x0.cwiseMax(lower).cwiseMin(upper);
}

/// A·x ≤ b, or with the suffix "eq", Aeq·x = beq.
void add_linear(Problem& problem, const Settings& settings, const std::string& suffix) {
  const std::string left = "A" + suffix, right = "b" + suffix;
  if (settings.find(left) == nullptr && settings.find(right) == nullptr) return;
  const RowMatrix A = read_rows(settings.find(left), left);
  const Vector b = read_matrix(settings.find(right), right).reshaped();
  if (A.cols() != problem.n())
    refuse(left, " must have n = ", counted(problem.n(), "column"), ", but it has ", A.cols());
  if (b.size() != A.rows())
    refuse(left, " has ", counted(A.rows(), "row"), ", but ", right, " has ", counted(b.size(), "number"));
  if (!A.coeffs().allFinite() || b.hasNaN()) refuse(left, " must be finite, and ", right, " must not be NaN");
  const Vector lower = suffix.empty() ? Vector::Constant(b.size(), -infinity) : b;
  std::ranges::move(linear_rows(A, lower, b, left), std::back_inserter(problem.constraints));
}

/// c or ceq of [c, ceq, gc, gceq] = nonlcon(x), with the gradients in rows.
struct Part {
  Part(const char* name, const mxArray* given, const mxArray* given_gradients, Index n)
      : values(read_matrix(given, concat(name, " of nonlcon")).reshaped()), gradients(0, n) {
    const Index m = values.size();
    if (m == 0) return;
    gradients = read_rows(given_gradients, concat("g", name, " of nonlcon"));
    if (m > 1 || gradients.rows() > 1) gradients = RowMatrix(gradients.transpose());
    if (gradients.rows() != m || gradients.cols() != n)
      refuse("g", name, " of nonlcon must be ", n, " by ", m, ", with a gradient in each column, but it is ",
             gradients.cols(), " by ", gradients.rows());
  }

  Vector values;
  RowMatrix gradients;
};

/// The inequalities come first. The call at the start tells how many rows there are of each kind.
void add_nonlinear(Problem& problem, const UserFunction& nonlcon, const Vector& start) {
  const auto counts = std::make_shared<std::optional<std::pair<Index, Index>>>();
  const auto both = [=](const Vector& x, Vector& values, RowMatrix& jacobian) {
    nonlcon.call(x, 4, [&](const std::vector<Owned>& results) {
      const Part c("c", results[0].get(), results[2].get(), x.size());
      const Part ceq("ceq", results[1].get(), results[3].get(), x.size());
      const Index m = c.values.size(), k = ceq.values.size();
      const auto [first_m, first_k] = *(*counts = counts->value_or(std::pair(m, k)));
      if (m != first_m) refuse("c of nonlcon had ", counted(first_m, "number"), ", and now has ", m);
      if (k != first_k) refuse("ceq of nonlcon had ", counted(first_k, "number"), ", and now has ", k);
      values = (Vector(m + k) << c.values, ceq.values).finished();
      jacobian.resize(m + k, x.size());
      jacobian.topRows(m) = c.gradients;
      jacobian.bottomRows(k) = ceq.gradients;
    });
  };
  Vector values;
  RowMatrix jacobian;
  both(start, values, jacobian);
  const Index m = (*counts)->first;
  Vector lower = Vector::Zero(values.size());
  lower.head(m).setConstant(-infinity);
  const auto name = [=](Index k) {
    return k < m ? concat("c(", k + 1, ")") : concat("ceq(", k - m + 1, ")");
  };
  std::ranges::move(detail::block_rows(both, lower, Vector::Zero(values.size()), name),
                    std::back_inserter(problem.constraints));
}

Problem read_problem(const mxArray* calcfg, const Vector& x0, Shape shape, const Settings& settings) {
  Problem problem{.f = UserFunction(calcfg, "calcfg", shape),
                  .x0 = x0,
                  .convex = settings.read("convex", read_number).value_or(0) != 0,
                  .f_star = settings.read("f_star", read_number),
                  .smooth = settings.read("smooth", read_number).value_or(0) != 0};
  const Vector start = add_bounds(problem, settings, shape);
  add_linear(problem, settings, "");
  add_linear(problem, settings, "eq");
  if (const mxArray* nonlcon = settings.find("nonlcon"))
    add_nonlinear(problem, UserFunction(nonlcon, "nonlcon", shape), start);
  return problem;
}

Options read_options(const Settings& settings) {
  return {.eps = settings.read("eps", read_number).value_or(Options().eps),
          .stop = settings.choice<Stop>("stop", detail::stop_rules),
          .max_iterations = settings.read("max_iter", read_count),
          .max_evaluations = settings.read("max_evals", read_count),
          .time_limit = settings.read("time_limit", read_number),
          .radius = settings.read("radius", read_number),
          .threads = detail::thread_count(settings.read("threads", read_count).value_or(1)),
          .check = settings.choice<CheckMode>("check", detail::check_modes)};
}

/// What is unknown becomes [].
Owned write_value(const detail::Value& value, Shape shape) {
  if (const auto* count = std::get_if<Count>(&value)) return write_number(static_cast<double>(*count));
  if (const auto* number = std::get_if<double>(&value)) return write_number(*number);
  if (const auto* text = std::get_if<std::string>(&value)) return Owned(mxCreateString(text->c_str()));
  if (const auto* point = std::get_if<Vector>(&value)) return shape.write(*point);
  return Owned(mxCreateDoubleMatrix(0, 0, mxREAL));
}

Owned write_info(const Case& the_case, const Outcome& outcome, Shape shape) {
  Owned info(mxCreateStructMatrix(1, 1, 0, nullptr));
  const auto add = [&](const std::string& name, Owned value) {
    mxSetFieldByNumber(info.get(), 0, mxAddField(info.get(), name.c_str()), value.release());
  };
  add("success", Owned(mxCreateLogicalScalar(outcome.result.success())));
  for (const auto& [name, value] : detail::to_record(the_case, outcome)) {
    if (name != "function") add(name, write_value(value, shape));  // a keyword, and so no name for a field
  }
  const auto& proof = outcome.result.certificate;
  add("certificate", write_value(proof ? certificate_text(*proof, the_case.function) : "", shape));
  return info;
}

std::vector<Owned> call_minimize(int count, const mxArray** inputs, bool wants_info) {
  if (count < 2) refuse("the call is [x, f, info] = ravine_minimize(calcfg, x0, 'name', value, ...)");
  const auto [x0, shape] = read_start(inputs[1]);
  const Settings settings(count - 2, inputs + 2);
  const Case the_case{.function = "calcfg",
                      .method = settings.read("method", read_text).value_or("bundle"),
                      .options = read_options(settings)};
  static const Catalog catalog;
  const Outcome outcome = run_case(catalog, the_case, read_problem(inputs[0], x0, shape, settings));
  const Result& result = outcome.result;
  // Without info, a failure would pass unseen.
  if (!wants_info && !result.success())
    mexWarnMsgIdAndTxt("ravine:unsolved", "%s",
                       concat(to_string(result.status), ": ", result.message).c_str());

  std::vector<Owned> outputs;
  outputs.push_back(shape.write(result.x));
  outputs.push_back(write_number(result.f));
  if (wants_info) outputs.push_back(write_info(the_case, outcome, shape));
  return outputs;
}

}  // namespace
}  // namespace ravine::octave

void mexFunction(int nlhs, mxArray* plhs[], int nrhs, const mxArray* prhs[]) {
  ravine::octave::guard(nlhs, plhs, 3, [&] { return ravine::octave::call_minimize(nrhs, prhs, nlhs == 3); });
}
