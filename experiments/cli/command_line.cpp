#include <iostream>

#include <fcntl.h>

#include <ravine/experiments/cli/command.hpp>
#include <ravine/experiments/command_line.hpp>
#include <ravine/experiments/study/host.hpp>
#include <ravine/solvers/kernels/pass.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine {
namespace detail {
namespace {

Registry<Command> commands() {
  Registry<Command> registry;
  for (const auto make : {list_command, solve_command, reproduce_command, trs_command, run_command,
                          report_command, check_command, verify_command})
    registry.add(make());
  return registry;
}

std::string overview(const Registry<Command>& registry) {
  Record lines;
  for (const Command& command : registry.entries()) lines.emplace_back("  " + command.name, command.summary);
  return concat("ravine: Shor's space-dilation methods and trust-region steps, on test functions\n\n",
                "Usage: ravine COMMAND [OPTION...]\n\nCommands:\n", to_table(lines),
                "\nEvery command has --help; ravine --version gives the version.\n\nExample:\n  ",
                registry.at("solve").example, "\n");
}

int dispatch(std::vector<std::string> arguments, Invocation invocation) {
  const Registry<Command> registry = commands();
  if (arguments.empty()) {
    invocation.err << overview(registry);
    return 2;
  }
  if (arguments[0] == "help") {
    arguments.erase(arguments.begin());
    arguments.emplace_back("--help");
  }
  if (arguments[0] == "--help" || arguments[0] == "-h") {
    invocation.out << overview(registry);
    return 0;
  }
  if (arguments[0] == "--version") {
    invocation.out << concat("ravine ", version(), " (vector target ", vector_target(), ")\n");
    return 0;
  }
  if (arguments[0] == "--manual" || arguments[0] == "--bash-completion") {
    invocation.out << (arguments[0] == "--manual" ? manual_page(registry) : bash_completion(registry));
    return 0;
  }
  if (arguments[0].starts_with('-')) refuse(unknown_name("option", arguments[0], {"--help", "--version"}));
  const Command& command = registry.at(arguments[0]);
  parse_arguments(command, {arguments.begin() + 1, arguments.end()}, invocation);
  if (!invocation.text("help")) return command.run(invocation);
  invocation.out << help_text(command);
  return 0;
}

}  // namespace
}  // namespace detail

int run_command_line(const std::vector<std::string>& arguments, const Catalog& catalog, std::ostream& out,
                     std::ostream& err) {
  try {
    const int status = detail::dispatch(arguments, {.catalog = catalog, .out = out, .err = err});
    if (!out.flush()) detail::refuse("cannot write to standard output");
    return status;
  } catch (const InputError& error) {
    err << "ravine: " << error.what() << '\n';
    return 2;
  } catch (const std::bad_alloc&) {
    err << "ravine: the problem is too large for the memory of this machine\n";
    return 2;
  } catch (const std::exception& error) {
    err << "ravine: " << error.what() << '\n';
    return 1;
  }
}

int run_command_line(int argc, const char* const* argv, const Catalog& catalog) {
  // A standard stream that is closed would lend its number to the next file, and messages would land in it.
  for (int stream = 0; stream < 3; ++stream) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);
  }
  if (argc > 0) detail::host(argv[0]);
  return run_command_line({argv + std::min(argc, 1), argv + argc}, catalog, std::cout, std::cerr);
}

}  // namespace ravine
