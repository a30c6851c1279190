// The way out of a method's loop when a budget runs out, the target is reached or the function fails.
#pragma once

#include <ravine/solvers/run.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {

/// It is no std::exception, so that a method's own handlers let it pass.
struct Halt {
  Ending ending;
};

[[noreturn]] void halt(Status status, const auto&... message) { throw Halt{{status, concat(message...)}}; }

/// What the work returns, or the ending that halted it.
auto until_halt(const auto& work) -> decltype(work()) {
  try {
    return work();
  } catch (const Halt& stop) {
    return stop.ending;
  }
}

}  // namespace ravine::detail
