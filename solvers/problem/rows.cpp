#include <map>

#include <ravine/solvers/problem/element.hpp>
#include <ravine/solvers/problem/rows.hpp>
#include <ravine/solvers/support/meter.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

/// Up to this size of x, the nearest doubles lie within a millionth of a row.
constexpr double least_horizon = 3e8;
/// How far the horizon lies beyond the start, and beyond the linear row that is farthest from 0.
constexpr double horizon_factor = 1e3;

const std::string nameless;

}  // namespace

/// A vector function, or else one function, with the room for what it writes.
struct Rows::Block {
  RowBlock vector{};
  const Function* scalar = nullptr;
  std::size_t source = 0;
  Vector values{};
  RowMatrix jacobian{};
};

struct Rows::Reader {
  void read(const Function& given) {
    const auto* row = given.target<NonlinearRow>();
    if (const auto* bound = given.target<Bound>()) {
      if (bound->index < 0 || bound->index >= n)
        reject("bounds the index ", bound->index, ", which is not in 0 to n - 1 = ", n - 1);
      begin(*bound);
      rows.box_.add({source, bound->index, bound->lower, bound->upper});
    } else if (const auto* dense = given.target<LinearRow>()) {
      if (dense->a.size() != n) reject("needs n = ", n, " finite coefficients");
      add_linear(*dense, [](Index k) { return k; });
    } else if (const auto* sparse = given.target<SparseRow>()) {
      const auto& at = sparse->indices;
      const bool rise = std::ranges::adjacent_find(at, std::greater_equal()) == at.end();
      if (std::ssize(at) != sparse->a.size() || !rise || (!at.empty() && (at[0] < 0 || at.back() >= n)))
        reject("needs an index for each coefficient, and they must rise within 0 to n - 1 = ", n - 1);
      add_linear(*sparse, [&](Index k) { return at[k]; });
    } else {
      rows.names_.push_back(row != nullptr ? &row->name : &nameless);
      add_nonlinear(row != nullptr ? row->c : given, row != nullptr && row->equality);
    }
  }

  void begin(const auto& row) {
    if (!(infinity > row.lower && row.upper > -infinity))
      reject("has the limits ", row.lower, " and ", row.upper, ", which no number meets");
    rows.names_.push_back(&row.name);
  }

  void add_linear(const auto& row, const auto& index) {
    const Vector& a = row.a;
    begin(row);
    if (!a.allFinite()) reject("needs finite coefficients");
    spend(a.size());
    for (Index k = 0; k < a.size(); ++k) rows.linear_.add(index(k), a[k]);
    rows.linear_.end_row();
    const Index k = rows.linear_.size() - 1;
    const bool equality = row.lower == row.upper;
    if (row.upper < infinity) rows.sides_.push_back({source, true, k, 1, row.upper, equality});
    if (row.lower > -infinity) rows.sides_.push_back({source, true, k, -1, row.lower, equality, equality});
  }

  void add_nonlinear(const Function& c, bool equality) {
    if (!c) reject("has no function");
    Side side{source, false, nonlinear, 1, 0, equality};
    if (const auto* element = c.target<BlockElement>()) {
      const auto [first, is_new] = first_rows.try_emplace(element->block.get(), nonlinear);
      if (is_new) rows.blocks_.push_back({.vector = *element->block});
      if (is_new) nonlinear += element->block->size;
      side = {source, false, first->second + element->index, element->sign, element->limit, equality};
    } else {
      rows.blocks_.push_back({.scalar = &c, .source = source});
      ++nonlinear;
    }
    side.c = &c;
    rows.sides_.push_back(side);
    if (equality) rows.sides_.push_back({source, false, side.row, -side.sign, side.limit, true, true});
    rows.convex_ = rows.convex_ && !equality && declared_convex;
  }

  [[noreturn]] void reject(const auto&... cause) const { refuse("constraint ", source + 1, " ", cause...); }

  Rows& rows;
  Index n;
  bool declared_convex;
  std::size_t source = 0;
  Index nonlinear = 0;  ///< the number of such rows so far
  std::map<const RowBlock*, Index> first_rows{};
};

Rows::Rows(const Problem& problem) : box_(problem.n()) {
  Reader reader{*this, problem.n(), problem.convex || problem.convex_constraints};
  for (; reader.source < problem.constraints.size(); ++reader.source)
    reader.read(problem.constraints[reader.source]);
  values_.resize(reader.nonlinear);

  Vector start = problem.x0;
  box_.clamp(start);
  double extent = start.blueNorm();
  for (Index j = 0; j < size(); ++j) {
    const double norm = sides_[j].linear ? slope(j).norm() : 0;
    if (norm > 0) extent = std::max(extent, std::abs(sides_[j].limit) / norm);
  }
  horizon_ = std::max(least_horizon, horizon_factor * extent);
}

Rows::~Rows() = default;

void Rows::evaluate_linear(Sample& at) const {
  at.c.resize(size());
  for (Index j = 0; j < size(); ++j) {
    const Side& side = sides_[j];
    at.c[j] = !side.linear  ? -infinity
              : side.mirror ? -at.c[j - 1]
                            : slope(j).dot(at.x) - side.sign * side.limit;
  }
}

void Rows::evaluate(Sample& at) const {
  evaluate_linear(at);
  at.jacobian.clear();
  const auto add = [&](Index i, double a) { at.jacobian.add(i, box_.excused(i, a)); };
  const auto end_row = [&](double value) {
    values_[at.jacobian.size()] = value;
    at.jacobian.end_row();
  };
  for (Block& block : blocks_) {
    if (block.scalar == nullptr) block.vector.evaluate(at.x, block.values, block.jacobian);
    for (Index k = 0; k < block.jacobian.rows(); ++k) {
      for (RowMatrix::InnerIterator entry(block.jacobian, k); entry; ++entry) add(entry.col(), entry.value());
      end_row(block.values[k]);
    }
    if (block.scalar == nullptr) continue;
    Vector& g = scratch_;
    g.setZero(at.x.size());
    const double value = (*block.scalar)(at.x, g);
    if (g.size() != at.x.size())
      refuse(name(block.source), " gave a subgradient of length ", g.size(), ", but n = ", at.x.size());
    Slope::of(g).for_each(add);
    end_row(value);
  }
  for (Index j = 0; j < size(); ++j) {
    const Side& side = sides_[j];
    if (!side.linear) at.c[j] = side.sign * (values_[side.row] - side.limit);
  }
}

// Beyond the horizon, rounding could hide any violation, so there it counts as one.
bool Rows::holds(Index j, const Sample& at, double distance) const {
  const Slope a = slope(j, at);
  const double near = a.size(at.x, 0, horizon_),
               c = at.c[j] + machine_eps * std::fmax(a.size(at.x) - near, 0);
  if (!(c > 0)) return c <= 0;
  const double loose = row_tolerance * a.size(at.x, 1, horizon_);
  if (!(c <= loose && loose < infinity)) return false;
  // The nearest doubles to a point of the row give this much, with the rounding of a short formula.
  const double strict = 16 * machine_eps * near;
  return c <= strict || c <= distance * a.norm();
}

std::optional<std::string> Rows::broken_at(const Vector& x) const {
  for (Index i = 0; i < x.size(); ++i) {
    if (box_.excess(i, x) > 0)
      return concat(name(box_.source(i, x[i] < box_.lower[i])), " is broken by ", box_.excess(i, x));
  }
  Sample at{{.x = x}};
  evaluate(at);
  for (Index j = 0; j < size(); ++j) {
    if (holds(j, at)) continue;
    return concat(name(sides_[j].source), at.c[j] <= 0 ? " is lost in the rounding of so large an x"
                                                       : concat(" is broken by ", at.c[j]));
  }
  return std::nullopt;
}

std::string Rows::label(std::size_t source) const {
  return concat("constraint ", source + 1,
                written(source).empty() ? "" : " (" + quote(written(source)) + ")");
}

std::string Rows::name(std::size_t source) const {
  return written(source).empty() ? label(source) : "the constraint " + quote(written(source));
}

}  // namespace ravine::detail
