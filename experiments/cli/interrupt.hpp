#pragma once

#include <atomic>
#include <csignal>

namespace ravine::detail {

/// While this lives, Ctrl-C or a request to terminate sets a flag, so that the work can end in good order.
/// Another signal two seconds later ends the program as usual.
class InterruptGuard {
 public:
  InterruptGuard();
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

  [[nodiscard]] static const std::atomic<bool>& flag();

 private:
  struct sigaction interrupt_ {
  }, terminate_{};
};

}  // namespace ravine::detail
