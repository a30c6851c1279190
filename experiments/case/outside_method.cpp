// A method that is an outside program. docs/studies.md gives the protocol.
#include <ravine/experiments/case/outside_method.hpp>
#include <ravine/solvers/core/text.hpp>
#include <ravine/solvers/solve/path.hpp>
#include <ravine/testfuncs/external/process.hpp>
#include <ravine/testfuncs/external/protocol.hpp>

namespace ravine::detail {
namespace {

/// Serves the program's requests, and returns its last word with its message.
std::pair<std::string, std::string> serve(Run& run, Process& process, double f, Vector g) {
  Vector x = run.problem().x0;
  process.write_line(to_line(x));
  for (bool moved = false, first = true;;) {
    const auto line = process.read_line(4096 + 400 * x.size());
    if (!line) {
      const std::string ending = process.ending();
      process.fail(ending.empty() ? "ended without 'converged' or 'stalled'" : ending);
    }
    const std::string_view text = trim(*line);
    const std::string word(text.substr(0, text.find(' ')));
    const std::string_view rest = trim(text.substr(word.size()));
    if (word == "converged" || word == "stalled") return {word, std::string(rest)};
    if (word == "iteration") moved = false;
    if (word == "iteration" || word.empty()) continue;
    const auto point = from_line(rest);
    if (word != "evaluate" || !point || point->size() != x.size())
      process.fail(concat("wrote ", quote(*line), " in place of 'evaluate' with ", x.size(),
                          " numbers, 'iteration', 'converged' or 'stalled'"));
    if (!std::exchange(first, false) || *point != x) {  // the start is known already
      if (!std::exchange(moved, true)) run.next_iteration();
      x = *point;
      f = run.evaluate(x, g);
    }
    process.write_line(exact_text(f) + " " + to_line(g));
  }
}

Claim minimise(Run& run, const std::vector<std::string>& command, const std::filesystem::path& folder,
               std::vector<std::string> environment) {
  const Patience patience(run.options());
  Vector g;
  const double f = run.evaluate(run.problem().x0, g);
  if (!std::isfinite(f)) return {Status::not_finite, "f is not finite at the start"};
  environment.insert(environment.end(),
                     {concat("RAVINE_N=", g.size()), "RAVINE_EPS=" + exact_text(run.tolerance())});
  try {
    Process process(command, folder, environment, patience);
    const auto [word, message] = serve(run, process, f, g);
    const std::string said = concat(word == "converged" ? outside_claim : "the program says stalled",
                                    message.empty() ? "" : ": ", message);
    return word == "converged" ? Claim{Status::converged, said} : Claim{Status::stalled, said};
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
  file.allow_only({"name", "summary", "source", "command", "params", "format"});
  if (file.find("command") == nullptr) refuse(file.origin, " needs the key 'command'");
  files.push_back(path);
  const auto command = read_command(*file.find("command"), path.parent_path(), files);
  MethodEntry entry{.name = path.stem(), .honours_scaling = true};
  if (const Setting* parameters = file.find("params")) {
    for (const Setting& item : parameters->table()) entry.parameters.push_back({item.key, item.text(), ""});
  }
  entry.make = [=, parameters = entry.parameters](const Arguments& given) -> Method {
    std::vector<std::string> environment;
    for (const Parameter& parameter : parameters) {
      const std::string& text = given.text(parameter.name);
      const auto number = parse_number(text);
      environment.push_back(
          concat("RAVINE_PARAM_", parameter.name, "=", number ? exact_text(*number) : text));
    }
    return [=](const Problem& problem, const Options& options) {
      return follow(problem, options, {.loop = [&](Runner& run) {
                      return minimise(run, command, path.parent_path(), environment);
                    }});
    };
  };
  return entry;
}

}  // namespace ravine::detail
