// A method that is an outside program. docs/studies.md gives the protocol.
#include <ravine/experiments/case/guest.hpp>
#include <ravine/experiments/case/outside_method.hpp>
#include <ravine/solvers/run/runner.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/external/process.hpp>
#include <ravine/testfuncs/external/protocol.hpp>

namespace ravine::detail {
namespace {

struct MethodProgram {
  std::vector<std::string> command;
  std::filesystem::path folder;
  bool takes_constraints;
  std::vector<std::string> environment{};
};

void announce_rows(const Guest& guest, Process& process) {
  process.write_line(to_line(guest.bounds().lower));
  process.write_line(to_line(guest.bounds().upper));
  process.write_line(concat(guest.equalities(), " ", guest.rows() - guest.equalities()));
}

/// Serves the program's requests until its last word.
Claim serve(Guest& guest, Process& process, bool with_rows) {
  const Index n = guest.start().size();
  process.write_line(to_line(guest.start()));
  if (with_rows) announce_rows(guest, process);
  while (true) {
    const auto line = process.read_line(longest_line(n));
    if (!line) {
      const std::string ending = process.ending();
      process.fail(ending.empty() ? "ended without 'converged' or 'stalled'" : ending);
    }
    const std::string_view text = trim(*line);
    const std::string word(text.substr(0, text.find(' ')));
    const std::string_view rest = trim(text.substr(word.size()));
    if (word == "converged" || word == "stalled")
      return guest.leave("the program", word == "converged", std::string(rest));
    if (word == "iteration") guest.end_iteration();
    if (word == "iteration" || word.empty()) continue;
    const auto point = from_line(rest);
    if (word != "evaluate" || !point || point->size() != n)
      process.fail(concat("wrote ", quote(*line), " in place of 'evaluate' with ", n,
                          " numbers, 'iteration', 'converged' or 'stalled'"));
    guest.visit(*point);
    process.write_line(exact_text(guest.f()) + " " + to_line(guest.g()));
    for (Index k = 0; with_rows && k < guest.rows(); ++k)
      process.write_line(exact_text(guest.row_value(k)) + " " + to_line(guest.row_gradient(k)));
  }
}

Claim minimise(Runner& run, Guest& guest, MethodProgram program, const Patience& patience) {
  program.environment.push_back(concat("RAVINE_N=", guest.start().size()));
  program.environment.push_back(concat("RAVINE_EPS=", exact_text(run.tolerance())));
  try {
    Process process(program.command, program.folder, program.environment, patience);
    return serve(guest, process, program.takes_constraints);
  } catch (const ProcessError& error) {
    const bool interrupted = run.options().interrupt != nullptr && *run.options().interrupt;
    return {interrupted            ? Status::stopped
            : patience.exhausted() ? Status::time_limit
                                   : Status::failed,
            error.what()};
  }
}

}  // namespace

MethodEntry read_method_file(const std::filesystem::path& path, std::vector<std::filesystem::path>& files) {
  const Setting file = read_settings(path);
  file.allow_only({"name", "summary", "source", "command", "constraints", "params", "format"});
  if (file.find("command") == nullptr) refuse(file.origin, " needs the key 'command'");
  files.push_back(path);
  const Setting* constraints = file.find("constraints");
  const MethodProgram bare{read_command(*file.find("command"), path.parent_path(), files), path.parent_path(),
                           constraints != nullptr && constraints->boolean()};
  MethodEntry entry{.name = path.stem(), .honours_scaling = true};
  if (const Setting* parameters = file.find("params")) {
    for (const Setting& item : parameters->table()) entry.parameters.push_back({item.key, item.text(), ""});
  }
  entry.make = [=, parameters = entry.parameters](const Arguments& given) -> Method {
    MethodProgram program = bare;
    for (const Parameter& parameter : parameters) {
      const std::string& text = given.text(parameter.name);
      const auto number = parse_number(text);
      program.environment.push_back(
          concat("RAVINE_PARAM_", parameter.name, "=", number ? exact_text(*number) : text));
    }
    return [=](const Problem& problem, const Options& options) {
      const Patience patience(options);
      return run_guest(problem, options, program.takes_constraints,
                       [&](Runner& run, Guest& guest) { return minimise(run, guest, program, patience); });
    };
  };
  return entry;
}

}  // namespace ravine::detail
