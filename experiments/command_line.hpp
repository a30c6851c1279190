// The ravine program as a function, so that another program can offer it with a catalog of its own.
#pragma once

#include <iosfwd>

#include <ravine/experiments/catalog.hpp>

namespace ravine {

std::string_view version();

/// All of `main`: reads the arguments, answers Ctrl-C, and returns the exit status.
int run_command_line(int argc, const char* const* argv, const Catalog& catalog = {});

/// The same for the arguments after the program's name, with results to `out` and messages to `err`.
int run_command_line(const std::vector<std::string>& arguments, const Catalog& catalog, std::ostream& out,
                     std::ostream& err);

}  // namespace ravine
