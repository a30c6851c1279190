#pragma once

#include <ravine/experiments/output/file.hpp>
#include <ravine/solvers/options.hpp>

namespace ravine::detail {

/// The CSV of --trace: one row for the start and one for each iteration.
class Trace {
 public:
  /// The coordinates are written up to this n.
  static constexpr Index most_coordinates = 10;

  explicit Trace(const std::filesystem::path& path) : file_(path) {}
  void add(const Progress& progress);
  void commit();

 private:
  void write_header(Index coordinates);

  OutputFile file_;
  bool empty_ = true;
};

}  // namespace ravine::detail
