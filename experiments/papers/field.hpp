// A field of the record of a run, such as `iterations`, or one component of a point, such as `x[2]`.
#pragma once

#include <ravine/experiments/output/sheet.hpp>

namespace ravine::detail {

class Field {
 public:
  explicit Field(const std::string& text);

  /// Throws InputError, which starts with `origin`, if no run can have this field. `blank` is the record of a
  /// run that has not started. A `foreign` method, of a user's catalog, may add fields of any name.
  void check(const Record& blank, bool foreign, const std::string& origin) const;

  [[nodiscard]] Count least_n() const { return component_.value_or(1); }

  /// Nothing, if the record lacks it.
  [[nodiscard]] Value in(const Record& record) const;
  [[nodiscard]] bool is_text(const Record& record) const {
    return std::holds_alternative<std::string>(in(record));
  }
  /// A time belongs to its computer, and gets no verdict.
  [[nodiscard]] bool is_time() const { return name_ == "seconds" || name_ == "check_seconds"; }

 private:
  std::string name_;
  std::optional<Count> component_;  ///< from 1
};

}  // namespace ravine::detail
