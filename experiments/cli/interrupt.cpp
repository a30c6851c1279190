#include <ctime>

#include <ravine/experiments/cli/interrupt.hpp>

namespace ravine::detail {
namespace {

std::atomic<bool> interrupted = false;
std::atomic<std::time_t> first_signal_at = 0;

void on_signal(int number) {
  const std::time_t now = std::time(nullptr);
  if (!interrupted.exchange(true)) first_signal_at = now;
  // A signal sent to both the process and its group arrives twice at once, and counts as one.
  if (now - first_signal_at < 2) return;
  static_cast<void>(std::signal(number, SIG_DFL));
  static_cast<void>(std::raise(number));
}

}  // namespace

InterruptGuard::InterruptGuard() {
  interrupted = false;
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, &interrupt_);
  sigaction(SIGTERM, &action, &terminate_);
}

InterruptGuard::~InterruptGuard() {
  sigaction(SIGINT, &interrupt_, nullptr);
  sigaction(SIGTERM, &terminate_, nullptr);
}

const std::atomic<bool>& InterruptGuard::flag() { return interrupted; }

}  // namespace ravine::detail
