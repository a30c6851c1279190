#include <iostream>

#include <fmt/core.h>
#include <unistd.h>

#include <ravine/experiments/output/progress.hpp>

namespace ravine::detail {

constexpr std::string_view wipe_line = "\r\033[K";

ProgressBar::ProgressBar(std::ostream& err, std::size_t total)
    : err_(err), total_(total), terminal_(&err == &std::cerr && isatty(STDERR_FILENO) != 0) {}

ProgressBar::~ProgressBar() {
  if (terminal_) err_ << wipe_line << std::flush;
}

void ProgressBar::show(std::size_t done, std::string_view label) {
  constexpr std::size_t width = 24;
  if (terminal_) {
    err_ << wipe_line << fmt::format("[{:<{}}] {}", std::string(done * width / total_, '#'), width, label)
         << std::flush;
  } else {
    err_ << fmt::format("[{}/{}] {}\n", done + 1, total_, label);
  }
}

}  // namespace ravine::detail
