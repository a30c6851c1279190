#include <iostream>

#include <fmt/format.h>
#include <unistd.h>

#include <ravine/experiments/output/progress.hpp>
#include <ravine/solvers/support/clock.hpp>

namespace ravine::detail {

constexpr std::string_view wipe_line = "\r\033[K";

ProgressBar::ProgressBar(std::ostream& err, std::size_t total, bool redraws)
    : err_(err), total_(total), terminal_(redraws || (&err == &std::cerr && isatty(STDERR_FILENO) != 0)) {}

ProgressBar::~ProgressBar() {
  if (terminal_) err_ << wipe_line << std::flush;
}

void ProgressBar::draw(std::size_t done, std::string_view label) {
  constexpr std::size_t width = 24;
  err_ << wipe_line << fmt::format("[{:<{}}] {}", std::string(done * width / total_, '#'), width, label)
       << std::flush;
}

void ProgressBar::show(std::size_t done, std::string_view label) {
  if (terminal_) return draw(done, label);
  err_ << fmt::format("[{}/{}] {}\n", done + 1, total_, label);
}

void ProgressBar::count(std::size_t done) {
  const double seconds = seconds_since(start_);
  if (total_ == 0 || seconds < shown_at_ + (terminal_ ? 0.1 : 30)) return;
  shown_at_ = seconds;
  std::string label = fmt::format("{} of {} runs", done, total_);
  if (done > 0) {
    const auto left =
        static_cast<long>(seconds * static_cast<double>(total_ - done) / static_cast<double>(done)) + 1;
    label += fmt::format(", about {}:{:02}:{:02} left", left / 3600, left / 60 % 60, left % 60);
  }
  if (terminal_) return draw(done, label);
  err_ << label << '\n';
}

}  // namespace ravine::detail
