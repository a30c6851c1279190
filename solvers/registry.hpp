// Named things with declared parameters: what turns the text of a SPEC into a method or a function.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <ravine/solvers/types.hpp>

namespace ravine {

/// `name` or `name:key=value,key=value`. A value that holds a comma or a colon goes in double quotes.
struct Spec {
  std::string name{};
  std::vector<std::pair<std::string, std::string>> values{};

  static Spec parse(std::string_view text);
  /// Text that parses back to the same spec.
  [[nodiscard]] std::string text() const;
};

struct Parameter {
  std::string name;
  std::string default_value;  ///< empty if the parameter is unset unless given
  std::string help;
  bool is_file = false;  ///< the value is a path, so a study depends on the content
};

/// The values of a spec over the declared defaults. An unknown key or an unfit value throws InputError.
class Arguments {
 public:
  Arguments(const Spec& spec, const std::vector<Parameter>& parameters);

  [[nodiscard]] bool has(std::string_view key) const { return !text(key).empty(); }
  [[nodiscard]] const std::string& text(std::string_view key) const;
  [[nodiscard]] double number(std::string_view key) const;
  [[nodiscard]] Count integer(std::string_view key) const;

  /// The enumerator whose position is that of the value among the names.
  template <class Enum>
  [[nodiscard]] Enum choice(std::string_view key, const std::vector<std::string>& names) const {
    return static_cast<Enum>(position(key, names));
  }

  /// Throws "NAME: key must be EXPECTED, not 'value'".
  [[noreturn]] void reject(std::string_view key, std::string_view expected) const;

 private:
  [[nodiscard]] int position(std::string_view key, const std::vector<std::string>& names) const;

  Spec resolved_;
};

/// Entries in the order in which they were added. An Entry has a `name` and a static `kind`.
template <class Entry>
class Registry;

/// The part of a registry that does not depend on its entries.
class RegistryNames {
 public:
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

 private:
  template <class Entry>
  friend class Registry;

  void add(std::string_view kind, const std::string& name);
  [[nodiscard]] std::size_t position(std::string_view kind, std::string_view name) const;

  std::vector<std::string> names_;
};

template <class Entry>
class Registry : public RegistryNames {
 public:
  /// Throws InputError if the name is taken.
  void add(Entry entry) {
    RegistryNames::add(Entry::kind, entry.name);
    entries_.push_back(std::move(entry));
  }

  /// Throws InputError, with the nearest known name, if there is no such entry.
  [[nodiscard]] const Entry& at(std::string_view name) const { return entries_[position(Entry::kind, name)]; }
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

 private:
  std::vector<Entry> entries_;
};

}  // namespace ravine
