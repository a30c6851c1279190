#pragma once

#include <iosfwd>
#include <string_view>

namespace ravine::detail {

/// A bar on a terminal, which is wiped at the end; elsewhere, one line for each step.
class ProgressBar {
 public:
  ProgressBar(std::ostream& err, std::size_t total);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void show(std::size_t done, std::string_view label);

 private:
  std::ostream& err_;
  std::size_t total_;
  bool terminal_;
};

}  // namespace ravine::detail
