// A TOML file of settings: a function file, a method file or a study file.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <ravine/solvers/types.hpp>

namespace ravine::detail {

inline constexpr std::size_t largest_settings_file = std::size_t{8} << 20;

/// One value, which knows where it stands. Asking for the wrong kind throws InputError with that place.
struct Setting {
  enum class Kind { text, number, boolean, list, table, other };

  Kind kind = Kind::other;
  std::string key{}, origin{};
  std::string value{};
  std::vector<Setting> items{};  ///< of a list or a table, in the file's order

  [[nodiscard]] const Setting* find(std::string_view name) const;
  /// Refuses any other key, with the nearest of these.
  void allow_only(const std::vector<std::string>& keys) const;

  /// A text, or a number as text.
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] Count count(Count least, Count most) const;
  /// The items of a list, or this value alone.
  [[nodiscard]] std::vector<Setting> list() const;
  [[nodiscard]] std::vector<std::string> texts() const;
  [[nodiscard]] const std::vector<Setting>& table() const;

  [[noreturn]] void reject(std::string_view expected) const;
};

/// The top table, without its `format`, which is checked.
Setting read_settings(const std::filesystem::path& path);
/// The same for a text, which messages call `source`.
Setting parse_settings(std::string_view text, const std::string& source);

bool is_settings_file(std::string_view name);

}  // namespace ravine::detail
