#include <algorithm>

#include <toml++/toml.h>

#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/core/maximum.hpp>
#include <ravine/testfuncs/data/settings.hpp>
#include <ravine/testfuncs/data/text_file.hpp>

namespace ravine::detail {
namespace {

constexpr Count newest_format = 1;
/// No key of ravine's has more than three dots, and the stack holds thousands.
constexpr Count deepest_key = 200;

/// The parser limits the nesting of values, but not that of dotted keys, which would overflow the stack.
void refuse_deep_keys(std::string_view text, const std::string& source) {
  Count line = 1, dots = 0;
  char open_quote = 0;
  for (const char c : text) {
    if (c == '\n') ++line;
    if (c == '\n' || c == open_quote) {
      open_quote = 0;
    } else if (open_quote == 0 && (c == '"' || c == '\'')) {
      open_quote = c;
    }
    if (open_quote == 0 && std::string_view("\n=,+*/(").find(c) != std::string_view::npos) dots = 0;
    if (open_quote == 0 && c == '.' && ++dots > deepest_key)
      refuse(source, ", line ", line, ": a key is nested deeper than the limit of ", deepest_key);
  }
}

Setting convert(const toml::node& node, const std::string& key, const std::string& source) {
  Setting setting{.key = key, .origin = concat(source, ", line ", node.source().begin.line)};
  const auto set = [&](Setting::Kind kind, std::string value) {
    setting.kind = kind;
    setting.value = std::move(value);
  };
  if (const auto* text = node.as_string()) set(Setting::Kind::text, text->get());
  if (const auto* whole = node.as_integer()) set(Setting::Kind::number, std::to_string(whole->get()));
  if (const auto* real = node.as_floating_point()) set(Setting::Kind::number, exact_text(real->get()));
  if (const auto* boolean = node.as_boolean()) set(Setting::Kind::boolean, boolean->get() ? "true" : "false");
  if (const auto* list = node.as_array()) {
    setting.kind = Setting::Kind::list;
    for (const toml::node& item : *list) setting.items.push_back(convert(item, key, source));
  }
  if (const auto* table = node.as_table()) {
    setting.kind = Setting::Kind::table;
    std::vector<std::pair<std::string, const toml::node*>> entries;
    for (const auto& [name, item] : *table) entries.emplace_back(name.str(), &item);
    std::ranges::sort(entries, [](const auto& a, const auto& b) {
      return a.second->source().begin < b.second->source().begin;
    });
    for (const auto& [name, item] : entries) setting.items.push_back(convert(*item, name, source));
  }
  return setting;
}

}  // namespace

const Setting* Setting::find(std::string_view name) const {
  const auto found = std::ranges::find(items, name, &Setting::key);
  return found == items.end() ? nullptr : &*found;
}

void Setting::allow_only(const std::vector<std::string>& keys) const {
  for (const Setting& item : items) {
    if (std::ranges::count(keys, item.key) > 0) continue;
    if (asks_for_maximum(item.key))
      refuse(item.origin, ": there is no key ", quote(item.key), ": ", how_to_maximise);
    refuse(item.origin, ": ", unknown_name("key", item.key, keys));
  }
}

const std::string& Setting::text() const {
  if (kind != Setting::Kind::text && kind != Setting::Kind::number) reject("a number or a text in quotes");
  return value;
}

bool Setting::boolean() const {
  if (kind != Setting::Kind::boolean) reject("true or false, without quotes");
  return value == "true";
}

Count Setting::count(Count least, Count most) const {
  const Count number = parse_count(value).value_or(least - 1);
  if (number < least || number > most) reject(concat("a whole number from ", least, " to ", most));
  return number;
}

std::vector<Setting> Setting::list() const {
  return kind == Setting::Kind::list ? items : std::vector{*this};
}

std::vector<std::string> Setting::texts() const {
  std::vector<std::string> all;
  for (const Setting& item : list()) all.push_back(item.text());
  return all;
}

const std::vector<Setting>& Setting::table() const {
  if (kind != Setting::Kind::table) reject(concat("a section, as in [", key, "]"));
  return items;
}

void Setting::reject(std::string_view expected) const {
  refuse(origin, ": ", quote(key), " must be ", expected, value.empty() ? "" : ", not " + quote(value));
}

Setting read_settings(const std::filesystem::path& path) {
  return parse_settings(read_text(path, largest_settings_file), shown_path(path));
}

Setting parse_settings(std::string_view text, const std::string& source) {
  refuse_deep_keys(text, source);
  Setting top;
  try {
    top = convert(toml::parse(text), "", source);
  } catch (const toml::parse_error& error) {
    refuse(source, ", line ", error.source().begin.line, ", column ", error.source().begin.column, ": ",
           error.description());
  }
  top.origin = source;
  if (const Setting* format = top.find("format");
      format != nullptr && format->count(1, INT32_MAX) > newest_format)
    refuse(format->origin, ": format ", format->value, " needs a newer ravine; this one reads format ",
           newest_format);
  std::erase_if(top.items, [](const Setting& item) { return item.key == "format"; });
  return top;
}

bool is_settings_file(std::string_view name) { return name.ends_with(".toml") || name.ends_with(".TOML"); }

}  // namespace ravine::detail
