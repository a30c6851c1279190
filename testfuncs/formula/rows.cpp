#include <algorithm>

#include <ravine/solvers/constraints.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/formula/affine.hpp>
#include <ravine/testfuncs/formula/convexity.hpp>
#include <ravine/testfuncs/formula/rows.hpp>
#include <ravine/testfuncs/formula/sweep.hpp>

namespace ravine::detail {
namespace {

/// A row that is no bound has a gradient of n numbers, which every evaluation writes. This many take 200 MB.
/// A family of rows that would go past it becomes one row, its largest member.
constexpr Index room_for_gradients = 25'000'000;

/// Each element of a nonlinear vector is a row that evaluates the whole vector. Past this many numbers in
/// all, which take some milliseconds, the largest of them is one row in their place.
constexpr Index most_repeated_work = 4'000'000;

/// Leaves room for the indices within the length at which messages cut a quotation short.
constexpr std::size_t longest_row_text = 60;

/// lower ≤ Σ terms ≤ upper. The first coefficient is positive, and 1 if it is the only one.
struct SparseRow {
  std::vector<Affine::Term> terms;
  double lower, upper;
  std::size_t begin, end;  ///< in the relation's text

  [[nodiscard]] bool always_holds() const {
    return terms.empty() ? lower <= 0 && upper >= 0 : lower == -infinity && upper == infinity;
  }
};

SparseRow sparse_row(Affine difference, const Relation::Part& part) {
  const double limit = -difference.constant;
  SparseRow row{std::move(difference.terms), part.equality ? limit : -infinity, limit, part.begin, part.end};
  const double first = row.terms.empty() ? 1 : row.terms[0].coefficient;
  const double divisor = row.terms.size() == 1 ? first : sign(first);
  for (Affine::Term& term : row.terms) term.coefficient /= divisor;
  if (divisor < 0) std::swap(row.lower, row.upper);
  for (double* side : {&row.lower, &row.upper}) *side = *side / divisor + 0.0;  // which turns −0 into 0
  return row;
}

/// Makes one row of the two halves of `a <= row <= b`, and leaves the first half with nothing to say.
void join_halves(SparseRow& first, SparseRow& second) {
  const double lower = std::max(first.lower, second.lower), upper = std::min(first.upper, second.upper);
  if (first.terms != second.terms || lower > upper) return;
  second = {std::move(second.terms), lower, upper, first.begin, second.end};
  first = {{}, -infinity, infinity, 0, 0};
}

/// The rows of one relation.
class RowMaker {
 public:
  RowMaker(Problem& problem, const Relation& relation, const Symbols& symbols, Index& room)
      : problem_(problem),
        symbols_(symbols),
        room_(room),
        source_(relation.parts[0].difference.place.source),
        family_(family_of(relation.ranges, symbols)) {}

  void add(const Relation::Part& part) {
    auto [program, starts] = compile_each(part.difference, symbols_, family_);
    // The two halves of a chain make one row only if they have the same elements.
    if (starts != starts_) flush();
    starts_ = std::move(starts);
    doubt_ = part.equality && !program.affine ? "an equality is not linear" : doubt_of_convexity(program);
    program.affine ? add_affine(part, program) : add_nonlinear(part, program);
  }

  /// Why the last part may not be convex.
  [[nodiscard]] const std::optional<std::string>& doubt() const { return doubt_; }

  /// Hands over the affine rows that were waiting for their other half.
  void flush() {
    for (Index k = 0; k < std::ssize(waiting_); ++k) {
      const SparseRow& row = waiting_[k];
      if (row.always_holds()) continue;
      if (row.terms.size() == 1) {
        problem_.constraints.emplace_back(
            Bound{row.terms[0].index, row.lower, row.upper, name(row.begin, row.end, k)});
        continue;
      }
      Vector a = Vector::Zero(symbols_.n);
      for (const auto& [index, coefficient] : row.terms) a[index] = coefficient;
      problem_.constraints.emplace_back(
          LinearRow{std::move(a), row.lower, row.upper, name(row.begin, row.end, k)});
    }
    waiting_.clear();
  }

 private:
  void add_affine(const Relation::Part& part, const Program& program) {
    std::vector<SparseRow> rows;
    Index dense = 0;
    std::optional<std::vector<Affine>> all = coefficients(program);
    if (!all) return add_largest(part);
    for (Affine& difference : *all) {
      const Index k = std::ssize(rows);
      if (!std::ranges::all_of(difference.terms,
                               [](const auto& term) { return std::isfinite(term.coefficient); }))
        fail(part, k, "a coefficient is not finite");
      require_possible(part, k, difference.constant);
      const SparseRow& row = rows.emplace_back(sparse_row(std::move(difference), part));
      if (row.lower == infinity || row.upper == -infinity) fail(part, k, "its limit overflows");
      dense += row.terms.size() == 1 || row.always_holds() ? 0 : 1;
    }
    if (!take_room(dense)) return add_largest(part);
    for (std::size_t k = 0; k < waiting_.size(); ++k) join_halves(waiting_[k], rows[k]);
    flush();
    waiting_ = std::move(rows);
  }

  void add_nonlinear(const Relation::Part& part, const Program& program) {
    const Instruction& last = program.instructions.back();  // subtracts one side from the other
    std::vector<bool> needed(program.results);
    for (Index k = 0; k < program.results; ++k) {
      const double constant = (last.a_varies ? 0 : program.elements[last.a + k]) -
                              (last.b_varies ? 0 : program.elements[last.b + k]);
      require_possible(part, k, constant);
      needed[k] = constant > -infinity;
    }
    const Index repeated_work = (program.results / family_.size - 1) * program.cost();
    if (repeated_work > most_repeated_work || !take_room(std::ranges::count(needed, true)))
      return add_largest(part);
    flush();
    for (Index member = 0; member < family_.size; ++member) {
      const auto own = std::make_shared<const Program>(
          compile_each(part.difference, symbols_, family_.member(member)).program);
      for (Index k = starts_[member]; k < starts_[member + 1]; ++k) {
        if (needed[k]) add_row(own, k - starts_[member], part.equality, name(part.begin, part.end, k));
      }
    }
  }

  void add_largest(const Relation::Part& part) {
    flush();
    add_row(
        std::make_shared<const Program>(compile_largest(part.difference, symbols_, family_, part.equality)),
        0, false, text(0, source_->text.size()));
  }

  void add_row(const std::shared_ptr<const Program>& program, Index which, bool equality,
               std::string row_name) {
    const Sweep sweep(program, problem_.convex || !doubt_, which);
    problem_.constraints.emplace_back(NonlinearRow{sweep, equality, std::move(row_name)});
  }

  bool take_room(Index rows) {
    if (rows * symbols_.n > room_) return false;
    room_ -= rows * symbols_.n;
    return true;
  }

  /// `constant` is the part of the difference of the two sides that does not depend on x.
  void require_possible(const Relation::Part& part, Index k, double constant) const {
    if (std::isnan(constant)) fail(part, k, "a side is not a number");
    if (constant == infinity || (part.equality && constant == -infinity))
      fail(part, k, "no finite x meets it; inf is for an upper limit, and -inf for a lower one");
  }

  [[noreturn]] void fail(const Relation::Part& part, Index k, const char* cause) const {
    Place{source_, part.begin}.fail(concat("in ", quote(name(part.begin, part.end, k)), ", ", cause));
  }

  /// On one line, and cut short if it is long.
  [[nodiscard]] std::string text(std::size_t begin, std::size_t end) const {
    std::string shown;
    for (const char c : trim(std::string_view(source_->text).substr(begin, end - begin))) {
      const bool blank = c == ' ' || c == '\t' || c == '\n' || c == '\r';
      const bool begins_letter = (c & 0xC0) != 0x80;
      if (shown.size() >= longest_row_text && begins_letter) return shown + "...";
      if (!blank || !shown.ends_with(' ')) shown += blank ? ' ' : c;
    }
    return shown;
  }

  /// As in "x[i] >= 0 for i=3" and "A*x <= b, element 2".
  [[nodiscard]] std::string name(std::size_t begin, std::size_t end, Index k) const {
    std::string row_name = text(begin, end);
    const Index width = std::ssize(family_.names),
                member = std::ranges::upper_bound(starts_, k) - starts_.begin() - 1;
    for (Index j = 0; j < width; ++j)
      row_name += concat(j == 0 ? " for " : ", ", family_.names[j], "=", family_.values[member * width + j]);
    if (starts_[member + 1] - starts_[member] > 1) row_name += concat(", element ", k - starts_[member] + 1);
    return row_name;
  }

  Problem& problem_;
  const Symbols& symbols_;
  Index& room_;
  std::shared_ptr<const Source> source_;
  Family family_;
  std::vector<int> starts_;
  std::optional<std::string> doubt_;
  std::vector<SparseRow> waiting_;
};

}  // namespace

std::optional<std::string> set_constraints(Problem& problem, const std::vector<Relation>& relations,
                                           const Symbols& symbols) {
  std::optional<std::string> doubt;
  Index room = room_for_gradients;
  for (const Relation& relation : relations) {
    RowMaker maker(problem, relation, symbols, room);
    for (const Relation::Part& part : relation.parts) {
      maker.add(part);
      if (!doubt && maker.doubt())
        doubt = concat("in the constraint ", quote(part.difference.place.source->text), ", ", *maker.doubt());
    }
    maker.flush();
  }
  problem.convex_constraints = !doubt && !problem.constraints.empty();
  return doubt;
}

}  // namespace ravine::detail
