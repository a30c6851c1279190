// A web page in one file. Every text that it is given stays text.
#pragma once

#include <functional>

#include <ravine/experiments/output/sheet.hpp>
#include <ravine/experiments/report/figure.hpp>

namespace ravine::detail {

/// How a cell is shown.
struct Look {
  std::string tone{};   ///< "best", "good", "fair", "note", "odd", "bad" or "muted"
  std::string hint{};   ///< shown when the pointer rests on it
  std::string below{};  ///< a second line
};

class Page {
 public:
  /// `style` is further CSS, and never a user's text.
  explicit Page(const std::string& title, std::string_view style = "");

  void lead(const std::string& text) { element("p", text, "lead"); }
  void warning(const std::string& text) { element("p", text, "bad warning"); }
  void heading(const std::string& text) { element("h2", text); }
  void subheading(const std::string& text) { element("h3", text); }
  void definition(const std::string& tone, const std::string& term, const std::string& meaning);
  void paragraph(const std::string& text) { element("p", text); }
  void legend(const std::vector<std::pair<std::string, std::string>>& tones_and_texts);
  void table(const Sheet& sheet, const std::function<Look(std::size_t row, std::size_t column)>& look = {});
  /// Those that were drawn into the folder.
  void figures(const std::vector<Figure>& figures, const std::filesystem::path& folder);
  /// What `fill` adds can be folded away.
  void fold(const std::string& summary, bool open, const std::function<void()>& fill);

  void write(const std::filesystem::path& path) const;

 private:
  void element(std::string_view tag, const std::string& text, std::string_view classes = "");

  std::string html_;
};

}  // namespace ravine::detail
