#include <algorithm>
#include <cctype>
#include <cmath>
#include <utility>

#include <ravine/solvers/support/meter.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/data/cells.hpp>
#include <ravine/testfuncs/data/matrix_market.hpp>
#include <ravine/testfuncs/functions.hpp>

namespace ravine::detail {
namespace {

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

class MarketParser {
 public:
  MarketParser(std::string_view text, const std::string& source) : text_(text), source_(source) {}

  Entries parse() {
    while (next_line() && words_.empty()) {
    }
    if (words_.size() != 5) fail("expected '%%MatrixMarket matrix FORMAT FIELD SYMMETRY'");
    one_of(1, {"matrix"});
    const bool array = one_of(2, {"coordinate", "array"}) == "array";
    std::vector<std::string> fields{"real", "double", "integer", "unsigned-integer"};
    if (!array) fields.emplace_back("pattern");
    const bool pattern = one_of(3, fields) == "pattern";
    const bool symmetric = one_of(4, {"general", "symmetric", "hermitian"}) != "general";

    if (!next_data()) fail("the file ends before the line of sizes");
    expect(array ? 2 : 3);
    Entries matrix{whole(0, 1, largest_n, "the number of rows"),
                   whole(1, 1, largest_n, "the number of columns"), line_};
    if (symmetric && matrix.rows != matrix.columns) fail("a symmetric matrix must be square");
    const Count places = symmetric ? matrix.rows * (matrix.rows + 1) / 2 : matrix.rows * matrix.columns;
    const Count count = array ? places : whole(2, 0, largest_n * largest_n, "the number of entries");
    int i = 0, j = 0;
    for (Count k = 0; k < count; ++k) {
      if (!next_data())
        fail("the file ends after ", k, " of the ", count, " entries that line ", matrix.size_line,
             " announces");
      expect(array ? 1 : pattern ? 2 : 3);
      if (!array) i = whole(0, 1, matrix.rows, "the row") - 1;
      if (!array) j = whole(1, 1, matrix.columns, "the column") - 1;
      const double value = pattern ? 1 : number(words_.back());
      matrix.list.push_back({i, j, value, line_});
      if (!array || ++i < matrix.rows) continue;
      ++j;
      i = symmetric ? j : 0;
    }
    if (next_data())
      fail("there are more than the ", count, " entries that line ", matrix.size_line, " announces");
    if (!array) add_up_repeats(matrix.list);
    if (symmetric) mirror(matrix.list);
    return matrix;
  }

 private:
  bool next_line() {
    if (text_.empty()) return false;
    std::string_view line = text_.substr(0, text_.find('\n'));
    text_.remove_prefix(std::min(line.size() + 1, text_.size()));
    spend(100 + std::ssize(line));
    ++line_;
    words_.clear();
    for (line = trim(line); !line.empty(); line = trim(line.substr(words_.back().size())))
      words_.push_back(line.substr(0, line.find_first_of(" \t")));
    return true;
  }

  bool next_data() {
    while (next_line()) {
      if (!words_.empty() && words_[0][0] != '%') return true;
    }
    return false;
  }

  [[noreturn]] void fail(const auto&... cause) const { refuse(source_, ", line ", line_, ": ", cause...); }

  void expect(std::size_t count) const {
    if (words_.size() != count) fail("expected ", counted(count, "number"), ", but found ", words_.size());
  }

  std::string one_of(std::size_t k, const std::vector<std::string>& allowed) const {
    std::string word = lower_case(words_[k]);
    if (std::ranges::count(allowed, word) == 0)
      fail("expected ", join(allowed, " or "), ", not ", quote(words_[k]));
    return word;
  }

  [[nodiscard]] Count whole(std::size_t k, Count least, Count most, const char* what) const {
    const Count value = parse_count(words_[k]).value_or(-1);
    if (value < least || value > most)
      fail(what, " must be from ", least, " to ", most, ", not ", quote(words_[k]));
    return value;
  }

  [[nodiscard]] double number(std::string_view word) const {
    const auto read = read_number(word);
    if (!read) fail(quote(word), " is not a finite number");
    return read->value;
  }

  static std::pair<int, int> place(const Entries::Entry& entry) { return {entry.j, entry.i}; }

  /// As SciPy does. The list ends in the order of the places.
  void add_up_repeats(std::vector<Entries::Entry>& list) {
    std::ranges::stable_sort(list, {}, place);
    for (const Entries::Entry& entry : std::exchange(list, {})) {
      if (list.empty() || place(list.back()) != place(entry)) {
        list.push_back(entry);
      } else if (!std::isfinite(list.back().v += entry.v)) {
        line_ = entry.line;
        fail("the values given for entry (", entry.i + 1, ", ", entry.j + 1, ") have no finite sum");
      }
    }
  }

  /// A file that gives both halves would have them doubled, which nobody means.
  void mirror(std::vector<Entries::Entry>& list) {
    const std::vector<Entries::Entry> given = list;
    for (const auto& [i, j, value, line] : given) {
      if (i == j) continue;
      const auto twin = std::ranges::lower_bound(given, std::pair(i, j), {}, place);
      if (twin != given.end() && place(*twin) == std::pair(i, j) && twin->line < line) {
        line_ = line;
        fail("entry (", i + 1, ", ", j + 1, ") mirrors that of line ", twin->line,
             ", but a symmetric file gives only one half");
      }
      list.push_back({j, i, value, line});
    }
  }

  std::string_view text_;
  const std::string& source_;
  Count line_ = 0;
  std::vector<std::string_view> words_;
};

}  // namespace

bool is_matrix_market(std::string_view text) {
  const std::string start = lower_case(trim(text.substr(0, 1000)));
  return start.starts_with("%%matrixmarket") || start.starts_with("%matrixmarket");
}

Entries parse_matrix_market(std::string_view text, const std::string& source) {
  return MarketParser(text, source).parse();
}

}  // namespace ravine::detail
