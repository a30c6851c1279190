// Python as the host of `ravine run`, with its callables in the catalog.
#include <sstream>

#include <ravine/experiments/case/guest.hpp>
#include <ravine/experiments/command_line.hpp>
#include <ravine/experiments/study/host.hpp>
#include <ravine/experiments/study/subject.hpp>
#include <ravine/solvers/problem/element.hpp>
#include <ravine/solvers/support/halt.hpp>

#include "python.hpp"

namespace ravine::python {
namespace {

/// An exception cannot leave a worker's process. So it becomes a failure of the run, with its text and its
/// place.
template <class Call>
auto failing_with_text(Call call) {
  return [call = std::move(call)](auto&&... arguments) {
    try {
      return call(arguments...);
    } catch (const Raised& raised) {
      throw std::runtime_error(in_python([&] {
        const py::object describe = py::module_::import("ravine._process").attr("describe");
        return describe(raised.error.value(), raised.error.trace()).template cast<std::string>();
      }));
    }
  };
}

/// A guest as a Python method sees it. The method may keep this for longer than the run lasts.
struct Visit {
  detail::Guest* guest = nullptr;
  Index rows = 0;
  std::optional<Ending> ending{};

  /// f and then each row, as a value and its gradient. Nothing once the run is over.
  std::optional<Matrix> evaluate(const Vector& x) {
    if (guest == nullptr || ending) return std::nullopt;
    try {
      guest->visit(x);
    } catch (const detail::Halt& stop) {
      ending = stop.ending;
      return std::nullopt;
    }
    Matrix answers(1 + rows, 1 + x.size());
    answers.row(0) << guest->f(), guest->g().transpose();
    for (Index k = 0; k < rows; ++k)
      answers.row(1 + k) << guest->row_value(k), guest->row_gradient(k).transpose();
    return answers;
  }
};

/// solver(visit, x0, eps, lower, upper, equalities, rows) returns whether it converged, and its message.
detail::Claim host_solver(py::handle solver, bool with_rows, detail::Runner& run, detail::Guest& guest) {
  using Word = std::pair<bool, std::string>;
  const auto visit = std::make_shared<Visit>(Visit{.guest = &guest, .rows = with_rows ? guest.rows() : 0});
  const auto call = [&] {
    const detail::Box& box = guest.bounds();
    return call_python(solver, visit, guest.start(), run.tolerance(), box.lower, box.upper,
                       guest.equalities(), visit->rows)
        .cast<Word>();
  };
  Word word;
  try {
    word = failing_with_text([&] { return in_python(call); })();
  } catch (const std::runtime_error& error) {
    if (!visit->ending) visit->ending = {Status::failed, detail::concat("the method failed: ", error.what())};
  }
  visit->guest = nullptr;
  if (visit->ending) return *visit->ending;
  return guest.leave("the method", word.first, word.second);
}

/// The built-in functions and methods, and Python's callables with their keys. The callables are borrowed.
struct Subjects {
  Catalog catalog = builtin_catalog();
  detail::Interpreter python;

  /// Without n, the function has any size.
  void add_function(const std::string& name, const std::string& key, std::optional<Index> n,
                    py::handle make) {
    const auto make_problem = [make](Index size, const Arguments&) {
      Problem problem = in_python([&] { return call_python(make, size).cast<Problem>(); });
      problem.f = failing_with_text(problem.f);
      if (problem.terms) problem.terms = failing_with_text(problem.terms);
      if (problem.hessian) problem.hessian = failing_with_text(problem.hessian);
      detail::wrap_nonlinear(problem.constraints, failing_with_text<Function>,
                             failing_with_text<VectorFunction>);
      return problem;
    };
    catalog.functions.add({.name = name, .n = n.value_or(1), .fixed = n.has_value(), .make = make_problem});
    python.function_keys[name] = key;
  }

  void add_method(const std::string& name, const std::string& key, bool with_rows, py::handle solver) {
    const auto make = [=](const Arguments&) -> Method {
      return [=](const Problem& problem, const Options& options) {
        return detail::run_guest(problem, options, with_rows,
                                 std::bind_front(host_solver, solver, with_rows));
      };
    };
    catalog.methods.add({.name = name, .make = make, .honours_scaling = true});
    python.method_keys[name] = key;
  }
};

/// Makes an interpreter the host's while it lives.
class Hosting {
 public:
  explicit Hosting(detail::Interpreter python)
      : before_(std::exchange(detail::host().interpreter, std::move(python))) {}
  Hosting(const Hosting&) = delete;
  Hosting& operator=(const Hosting&) = delete;
  ~Hosting() { detail::host().interpreter = std::move(before_); }

 private:
  detail::Interpreter before_;
};

/// Returns the exit status and the two streams. show(text) is given the messages so far from time to time,
/// and those are not returned again.
py::tuple run_study(const Subjects& subjects, const std::vector<std::string>& words, py::handle fork,
                    py::handle show, bool redraws) {
  std::ostringstream out, err;
  detail::Interpreter python = subjects.python;
  python.redraws = redraws;
  python.fork = [&] { return in_python([&] { return call_python(fork).cast<pid_t>(); }); };
  python.attend = [&] {
    in_python([&] {
      check_signals();
      call_python(show, py::bytes(err.str()));
    });
    err.str("");
  };
  const Hosting hosting(std::move(python));
  const int status = [&] {
    const Unlocked unlocked;
    return run_command_line(words, subjects.catalog, out, err);
  }();
  check_signals();
  return py::make_tuple(status, py::bytes(out.str()), py::bytes(err.str()));
}

}  // namespace

void bind_study(py::module_& module) {
  py::class_<Visit, std::shared_ptr<Visit>>(module, "Visit")
      .def("evaluate", &Visit::evaluate)
      .def("end_iteration", [](Visit& visit) {
        if (visit.guest != nullptr) visit.guest->end_iteration();
      });
  py::class_<Subjects>(module, "Subjects")
      .def(py::init())
      .def("function_names", [](const Subjects& subjects) { return subjects.catalog.functions.names(); })
      .def("method_names", [](const Subjects& subjects) { return subjects.catalog.methods.names(); })
      .def("add_function", &Subjects::add_function)
      .def("add_method", &Subjects::add_method)
      .def("run", run_study);
  module.def("spec_key", [](const std::string& spec) {
    return detail::resolve_function(builtin_catalog(), spec, {".", "."}).key;
  });
  module.def("set_host", [](std::vector<std::string> command, const std::string& code) {
    detail::host() = {std::move(command), code};
  });
}

}  // namespace ravine::python
