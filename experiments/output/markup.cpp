// Markdown and LaTeX.
#include <algorithm>

#include <ravine/experiments/output/sheet.hpp>
#include <ravine/solvers/core/text.hpp>
#include <ravine/testfuncs/data/text_file.hpp>

namespace ravine::detail {
namespace {

std::string markdown(const std::string& text) {
  std::string safe;
  for (const char c : text) {
    if (std::string_view("\\`*_[]|~$!").find(c) != std::string_view::npos) safe += '\\';
    safe += c == '<'   ? "&lt;"
            : c == '>' ? "&gt;"
            : c == '&' ? "&amp;"
                       : std::string(1, c >= 0 && c < ' ' ? ' ' : c);
  }
  return safe;
}

std::string latex(const std::string& text) {
  if (parse_number(text) && text[0] == '-') return "$-$" + text.substr(1);
  static const std::vector<std::pair<char, const char*>> special{{'\\', "\\textbackslash{}"},
                                                                 {'~', "\\textasciitilde{}"},
                                                                 {'^', "\\textasciicircum{}"},
                                                                 {'<', "\\textless{}"},
                                                                 {'>', "\\textgreater{}"},
                                                                 {'|', "\\textbar{}"},
                                                                 {'`', "\\textasciigrave{}"},
                                                                 {'\'', "\\textquotesingle{}"},
                                                                 {'"', "\\texttt{\\char34}"},
                                                                 {'[', "{[}"},
                                                                 {'*', "{*}"}};
  std::string safe;
  for (const char c : text) {
    const auto found = std::ranges::find(special, c, [](const auto& pair) { return pair.first; });
    if (std::string_view("#$%&_{}").find(c) != std::string_view::npos) safe += '\\';
    if (c == '-' && safe.ends_with('-')) safe += "{}";
    safe += found != special.end() ? found->second : std::string(1, c >= 0 && c < ' ' ? ' ' : c);
  }
  for (const auto& [from, to] : {std::pair("−", "$-$"), {"≤", "$\\le$"}, {"≥", "$\\ge$"}, {"π", "$\\pi$"}})
    replace_all(safe, from, to);
  return safe;
}

std::string line(const Row& row, std::string (*escape)(const std::string&), std::string_view separator) {
  std::vector<std::string> cells;
  for (const Value& value : row) cells.push_back(escape(short_text(value)));
  return join(cells, separator);
}

}  // namespace

std::string to_markdown(const Sheet& sheet) {
  std::string text =
      concat("| ", line({sheet.columns.begin(), sheet.columns.end()}, markdown, " | "), " |\n|");
  for (const bool numeric : numeric_columns(sheet)) text += numeric ? "--:|" : "---|";
  for (const Row& row : sheet.rows) text += concat("\n| ", line(row, markdown, " | "), " |");
  return text + '\n';
}

std::string to_latex(const Sheet& sheet) {
  std::string text =
      "% Needs \\usepackage{booktabs}; and LuaLaTeX or a font encoding, for letters beyond "
      "Latin.\n\\begin{tabular}{";
  for (const bool numeric : numeric_columns(sheet)) text += numeric ? 'r' : 'l';
  text += concat("}\n\\toprule\n", line({sheet.columns.begin(), sheet.columns.end()}, latex, " & "),
                 " \\\\\n\\midrule\n");
  for (const Row& row : sheet.rows) text += line(row, latex, " & ") + " \\\\\n";
  return text + "\\bottomrule\n\\end{tabular}\n";
}

}  // namespace ravine::detail
