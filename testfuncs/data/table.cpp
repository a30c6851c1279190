// Each separator that the file shows is tried in turn, and the first that explains the whole file wins. If
// none does, the error of the likeliest is reported.
#include <algorithm>
#include <array>
#include <map>

#include <ravine/solvers/core/text.hpp>
#include <ravine/testfuncs/data/cells.hpp>
#include <ravine/testfuncs/data/table.hpp>
#include <ravine/testfuncs/data/text_file.hpp>

namespace ravine::detail {
namespace {

bool has_data(const CellRow& row) { return !row.comment && std::ranges::any_of(row.cells, looks_like_data); }
bool all_data(const CellRow& row) { return !row.comment && std::ranges::all_of(row.cells, looks_like_data); }

class Reading {
 public:
  Reading(std::string_view text, const std::string& source, char separator)
      : source_(source), separator_(separator), rows_(split_cells(text, separator)) {
    std::map<std::size_t, Count> widths;
    for (const CellRow& row : rows_) {
      if (has_data(row) && ++widths[row.cells.size()] >= widths[width_]) width_ = row.cells.size();
    }
    if (width_ == 0) refuse(source, " holds no numbers");
    find_header();
    std::erase_if(rows_, [](const CellRow& row) { return row.comment; });
  }

  NumberTable read() {
    // A large matrix is not made for a ragged file.
    if (rows_.size() * width_ > 1000000) {
      for (const CellRow& row : rows_) check_width(row);
    }
    NumberTable table{.values = Matrix(rows_.size(), width_ - labels_)};
    if (!names_.empty()) table.names.assign(names_.begin() + labels_, names_.end());
    for (const CellRow& row : rows_) {
      for (std::size_t j = labels_; j < std::min(width_, row.cells.size()); ++j)
        table.values(table.lines.size(), j - labels_) = number(row, j);
      check_width(row);
      table.lines.push_back(row.line);
    }
    settle_marks(table);
    return table;
  }

 private:
  /// Above the data there may be titles, and then a header. A row that could be data is never taken for
  /// either.
  void find_header() {
    const auto is_text = [&](const CellRow& row) {
      const bool numbered =
          row.cells.size() > 2 && row.cells[0].empty() && row.cells[1] == "0" && row.cells[2] == "1";
      return !has_data(row) || (numbered && &row == rows_.data());  // as pandas numbers its columns
    };
    const auto is_title = [&](const CellRow& row) {
      return is_text(row) ||
             (row.cells.size() != width_ && !row.cells[0].empty() && !looks_like_data(row.cells[0]));
    };
    const auto first_numbers = std::ranges::find_if(
        rows_, [&](const CellRow& row) { return row.cells.size() == width_ && all_data(row); });
    auto body = std::find_if_not(rows_.begin(), first_numbers, is_title);
    // Of the text rows of full width, the first is the header, unless it may be a title that happens to fit.
    const CellRow* header = nullptr;
    for (auto row = rows_.begin(); row != (first_numbers == rows_.end() ? body : first_numbers); ++row) {
      const bool title_may_fit =
          header == nullptr || header->comment || (!row->comment && may_be_title(*header, *row));
      const bool fits = row->cells.size() == width_ ||
                        (separator_ != ' ' && !row->comment && row->cells.size() > 1 && row + 1 == body);
      if (!is_text(*row) || !fits || !title_may_fit) continue;
      header = &*row;
    }
    if (header != nullptr) body = rows_.begin() + (header - rows_.data()) + 1;
    if (header != nullptr) take_names(*header, body != rows_.end() && body->cells[0] == "1");
    rows_.erase(rows_.begin(), body);
    if (std::ranges::none_of(rows_, has_data)) refuse(source_, " holds no row of numbers");
  }

  /// It stands apart, or its words only happen to be as many as the columns.
  [[nodiscard]] bool may_be_title(const CellRow& row, const CellRow& below) const {
    const bool has_blank =
        std::ranges::any_of(row.cells, [](auto cell) { return cell.find(' ') != cell.npos; });
    return below.line > row.line + 1 || width_ == 1 || separator_ == ' ' || (width_ == 2 && has_blank);
  }

  void take_names(const CellRow& header, bool counts_from_one) {
    names_.assign(header.cells.begin(), header.cells.end());
    for (std::string& name : names_) replace_all(name, "\"\"", "\"");
    if (names_.size() + 1 == width_ && counts_from_one) names_.insert(names_.begin(), "");  // as R writes it
    width_ = names_.size();
    while (labels_ + 1 < width_ && (names_[labels_].empty() || names_[labels_] == "rownames")) ++labels_;
  }

  void check_width(const CellRow& row) const {
    if (row.cells.size() < width_) refuse(place(row, row.cells.size()), "the cell is empty");
    if (row.cells.size() > width_) {
      refuse(place(row, width_), "the row has ", row.cells.size(), " cells, but ",
             names_.empty() ? "others have " : "the header has ", width_);
    }
  }

  double number(const CellRow& row, std::size_t j) {
    const auto read = read_number(row.cells[j]);
    if (!read)
      refuse(place(row, j),
             row.cells[j].empty() ? "the cell is empty" : quote(row.cells[j]) + " is not a finite number");
    std::string& first = (read->mark == '.' ? points_ : commas_).at(read->maybe_thousands ? 1 : 0);
    if (read->mark != 0 && first.empty()) first = place(row, j) + quote(row.cells[j]);
    return read->value;
  }

  /// A mark that only ever stands before three digits marks thousands if the other is known to mark decimals.
  /// With nothing to go by, 1.234 is a decimal, and so is 1,234 between semicolons.
  void settle_marks(NumberTable& table) const {
    const auto& [point, doubtful_point] = points_;
    const auto& [comma, doubtful_comma] = commas_;
    if (!comma.empty() && !point.empty())
      refuse(comma, " has a decimal comma, but", point.substr(source_.size() + 1), " has a decimal point");
    const bool semicolons = separator_ == ';';
    const bool unclear = point.empty() ? !semicolons || !doubtful_point.empty() : semicolons;
    if (!doubtful_comma.empty() && comma.empty() && unclear)
      refuse(doubtful_comma, " is ambiguous: its comma may mark decimals or thousands");
    const char thousands = !comma.empty() && !doubtful_point.empty()   ? '.'
                           : !point.empty() && !doubtful_comma.empty() ? ','
                                                                       : '\0';
    if (thousands == 0) return;
    for (Index i = 0; i < table.values.rows(); ++i) {
      for (Index j = 0; j < table.values.cols(); ++j) {
        const auto read = read_number(rows_[i].cells[j + labels_]);
        if (read && read->maybe_thousands && read->mark == thousands)
          table.values(i, j) = std::round(1000 * read->value);
      }
    }
  }

  [[nodiscard]] std::string place(const CellRow& row, std::size_t j) const {
    return concat(source_, ", line ", row.line, ", column ", j + 1,
                  j < names_.size() ? concat(" (", quote(names_[j]), "): ") : ": ");
  }

  const std::string& source_;
  char separator_;
  std::vector<CellRow> rows_;
  std::size_t width_ = 0;
  std::size_t labels_ = 0;  ///< unnamed columns at the left, which label the rows
  std::vector<std::string> names_;
  /// The first cell in which each mark is surely a decimal one, and the first in which it may mark thousands.
  std::array<std::string, 2> points_, commas_;
};

/// Those that cut most of the last rows, likeliest first.
std::string likely_separators(std::string_view text) {
  if (text.starts_with("sep=") && text.substr(std::min<std::size_t>(5, text.size()), 1) == "\n")
    return {text[4]};
  const std::size_t cut = text.size() > 65536 ? text.rfind('\n', text.size() - 65536) + 1 : 0;
  std::string separators;
  for (const char separator : {';', '\t', '|', ','}) {
    Count votes = 0;
    for (const CellRow& row : split_cells(text.substr(cut), separator)) {
      if (!row.comment && std::ranges::any_of(row.cells, [](auto cell) {
            return cell.find_first_of("0123456789") != cell.npos;
          }))
        votes +=
            row.cells.size() > 1 || (row.cells[0].end() != text.end() && *row.cells[0].end() == separator)
                ? 2
                : -1;
    }
    if (votes > 0) separators += separator;
  }
  return separators + ' ';
}

}  // namespace

NumberTable parse_table(std::string_view text, const std::string& source, Shape shape) {
  const std::string separators = likely_separators(text);
  std::string first_error;
  for (const char separator : separators) {
    try {
      NumberTable table = Reading(text, source, separator).read();
      const Index rows = table.values.rows(), columns = table.values.cols();
      // A damaged table must not pass as one column of decimal commas, nor lose its empty cells among blanks.
      const bool fallback = !first_error.empty() && separator == ' ';
      if (fallback && columns == 1 &&
          (shape == Shape::matrix || (!table.names.empty() && table.names[0].find(',') != std::string::npos)))
        break;
      if (fallback && separators[0] == '\t' && table.names.empty() && text.find_first_of("0123456789") > 2)
        break;
      if (shape == Shape::matrix) return table;
      if (rows > 1 && columns > 1)
        refuse(source, " has ", rows, " rows and ", columns, " columns, but must be one row or one column");
      table.lines.resize(rows * columns, table.lines[0]);
      table.values.resize(rows * columns, 1);
      return table;
    } catch (const InputError& error) {
      if (first_error.empty()) first_error = error.what();
    }
  }
  throw InputError(first_error);
}

}  // namespace ravine::detail
