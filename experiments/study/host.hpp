// The program that ravine runs in.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include <unistd.h>

#include <ravine/testfuncs/external/platform.hpp>

namespace ravine::detail {

/// What an interpreter brings to a study that runs within it.
struct Interpreter {
  /// An interpreter must know of a fork, to be of use in the child.
  std::function<pid_t()> fork = ::fork;
  /// Is called several times a second while workers run, and may throw to end the study. An interpreter that
  /// has this keeps the signals for itself.
  std::function<void()> attend{};
  /// Its messages can show a progress bar.
  bool redraws = false;
  /// By name, for the entries that it has added to the catalog. The key of the build does not cover those.
  std::map<std::string, std::string> function_keys{}, method_keys{};
};

struct Host {
  /// What a batch job starts, before ravine's own arguments.
  std::vector<std::string> command;
  /// The file that holds the functions and the methods. Its content is the key of the build.
  std::filesystem::path code;
  Interpreter interpreter{};
};

/// The running program, unless another host has put itself here, as an interpreter must.
inline Host& host(const char* first_argument = "") {
  static Host running{{own_program(first_argument)}, own_program(first_argument)};
  return running;
}

}  // namespace ravine::detail
