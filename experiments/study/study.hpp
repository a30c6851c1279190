// A study as resolved: what manifest.json holds. It is all that a report needs, beside the records.
#pragma once

#include <filesystem>

#include <ravine/experiments/catalog.hpp>
#include <ravine/solvers/core/digest.hpp>

namespace ravine::detail {

inline constexpr Count most_runs = 10'000'000;

/// In the order of CheckMode.
inline const std::vector<std::string> check_modes{"auto", "on", "off"};

/// FNV-1a. Keys are stored with the records, so this must never change.
using Key = std::uint64_t;
std::string key_text(Key key);

/// A function or a method.
struct Subject {
  std::string name;      ///< the SPEC as the user gave it
  std::string resolved;  ///< with every parameter, and with paths that hold from any folder
  Key key;               ///< of the parameters and of the content of the files
  /// The files that must not change during the study, with their times. Not stored.
  std::vector<std::pair<std::filesystem::path, std::filesystem::file_time_type>> watched{};
};

struct StudyFunction : Subject {
  struct Size {
    Index n;
    std::optional<double> f_star;
    bool convex, saddle;
  };

  std::vector<Size> sizes{};

  /// The position of n = 2 among the sizes.
  [[nodiscard]] std::optional<std::size_t> plane() const;
};

/// One run, by its positions in the study's lists.
struct GridPoint {
  std::size_t function, method, size, eps;
  Count repeat;
};

struct Study {
  std::vector<StudyFunction> functions{};
  std::vector<Subject> methods{};
  std::vector<double> eps{};
  Count repeat = 1;
  Options limits{};
  std::vector<std::pair<std::string, std::string>> made_by{};  ///< version, commit, compiler and so on
  Key build = 0;
  double setup_seconds = 0;  ///< the longest that a problem took to make; not stored

  /// In the order of runs.csv.
  [[nodiscard]] std::vector<GridPoint> grid() const;
  [[nodiscard]] const StudyFunction::Size& size(const GridPoint& at) const {
    return functions[at.function].sizes[at.size];
  }
  /// With the names that the user gave.
  [[nodiscard]] Case to_case(const GridPoint& at) const;
  /// Of the run's own inputs, and of nothing else in the study.
  [[nodiscard]] Key key(const GridPoint& at) const;
};

/// Makes the folder a study's. Throws InputError if it holds files that ravine did not make.
void write_manifest(const std::filesystem::path& folder, const Study& study);
/// The folder's own study; or else the one whose shards its subfolders hold, which then becomes its own.
Study adopt_study(const std::filesystem::path& folder);

}  // namespace ravine::detail
