#include <algorithm>
#include <cmath>

#include <ravine/solvers/problem/rows.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/solvers/support/validate.hpp>

namespace ravine::detail {

Rows::Rows(const Problem& problem) : problem_(&problem) {
  const Index n = problem.n();
  for (std::size_t k = 0; k < problem.constraints.size(); ++k) {
    const Function& constraint = problem.constraints[k];
    if (const auto* bound = constraint.target<Bound>()) {
      if (bound->index < 0 || bound->index >= n)
        refuse("constraint ", k + 1, " bounds the index ", bound->index,
               ", which is not in 0 to n - 1 = ", n - 1);
      add_sides({Side::Form::bound, k, bound->index, 1, 0, false}, bound->lower, bound->upper);
    } else if (const auto* linear = constraint.target<LinearRow>()) {
      if (linear->a.size() != n || !linear->a.allFinite())
        refuse("constraint ", k + 1, " needs n = ", n, " finite coefficients");
      add_sides({Side::Form::linear, k, std::ssize(linear_), 1, 0, false}, linear->lower, linear->upper);
      linear_.push_back(&linear->a);
    } else {
      const auto* row = constraint.target<NonlinearRow>();
      if (row != nullptr && !row->c) refuse("constraint ", k + 1, " has no function");
      const bool equality = row != nullptr && row->equality;
      add_sides({Side::Form::nonlinear, k, std::ssize(nonlinear_), 1, 0, false}, equality ? 0 : -infinity, 0);
      nonlinear_.push_back(row != nullptr ? &row->c : &constraint);
      convex_ = convex_ && !equality && (problem.convex || problem.convex_constraints);
    }
  }
  require_matrices(n, static_cast<int>(std::ssize(nonlinear_) / n));
}

void Rows::add_sides(Side side, double lower, double upper) {
  if (!(lower < infinity && upper > -infinity))
    refuse("constraint ", side.source + 1, " has the limits ", lower, " and ", upper,
           ", which no number meets");
  if (upper < infinity) sides_.push_back({side.form, side.source, side.slot, 1, upper, lower == upper});
  if (lower > -infinity) sides_.push_back({side.form, side.source, side.slot, -1, lower, lower == upper});
  if (side.form != Side::Form::bound || (lower == -infinity && upper == infinity)) return;
  if (lower_.size() == 0) {
    upper_.setConstant(problem_->n(), infinity);
    lower_ = -upper_;
  }
  lower_[side.slot] = std::max(lower_[side.slot], lower);
  upper_[side.slot] = std::min(upper_[side.slot], upper);
}

bool Rows::has(Side::Form form) const { return std::ranges::find(sides_, form, &Side::form) != sides_.end(); }

void Rows::clamp(Vector& x, double margin) const {
  for (Index i = 0; i < lower_.size(); ++i) {
    const auto inset = [&](double bound) {
      return std::clamp((upper_[i] - lower_[i]) / 4, 0.0, margin * std::max(1.0, std::abs(bound)));
    };
    if (x[i] <= lower_[i]) x[i] = lower_[i] + inset(lower_[i]);
    if (x[i] >= upper_[i]) x[i] = upper_[i] - inset(upper_[i]);
  }
}

void Rows::excuse_fixed(Vector& g) const {
  for (Index i = 0; i < lower_.size(); ++i) {
    if (lower_[i] == upper_[i] && !std::isfinite(g[i])) g[i] = 0;
  }
}

void Rows::evaluate_linear(const Vector& x, SideValues& values) const {
  values.c.setConstant(size(), -infinity);
  for (Index j = 0; j < size(); ++j) {
    const Side& side = sides_[j];
    if (side.form != Side::Form::nonlinear) values.c[j] = slope(j, values, x) - side.sign * side.limit;
  }
}

void Rows::evaluate(const Vector& asked, const Vector& x, SideValues& values) const {
  evaluate_linear(x, values);
  values.gradients.resize(x.size(), std::ssize(nonlinear_));
  for (Index j = 0; j < size(); ++j) {
    const Side& side = sides_[j];
    if (side.form == Side::Form::bound) values.c[j] = side.sign * (asked[side.slot] - side.limit);
    if (side.form != Side::Form::nonlinear) continue;
    if (side.sign < 0) {
      values.c[j] = -values.c[j - 1];
      continue;
    }
    values.scratch.setZero(x.size());
    values.c[j] = (*nonlinear_[side.slot])(x, values.scratch);
    if (values.scratch.size() != x.size())
      refuse(name(j), " gave a subgradient of length ", values.scratch.size(), ", but n = ", x.size());
    excuse_fixed(values.scratch);
    values.gradients.col(side.slot) = values.scratch;
  }
}

Eigen::Ref<const Vector> Rows::column(const Side& side, const SideValues& values) const {
  if (side.form == Side::Form::linear) return *linear_[side.slot];
  return values.gradients.col(side.slot);
}

void Rows::add_gradient(Index j, const SideValues& values, double weight, Vector& g) const {
  const Side& side = sides_[j];
  if (side.form == Side::Form::bound) {
    g[side.slot] += weight * side.sign;
  } else {
    g += weight * side.sign * column(side, values);
  }
}

Vector Rows::gradient(Index j, const SideValues& values) const {
  Vector g = Vector::Zero(problem_->n());
  add_gradient(j, values, 1, g);
  return g;
}

double Rows::slope(Index j, const SideValues& values, const Vector& d) const {
  const Side& side = sides_[j];
  return side.sign * (side.form == Side::Form::bound ? d[side.slot] : column(side, values).dot(d));
}

double Rows::norm(Index j, const SideValues& values) const {
  return sides_[j].form == Side::Form::bound ? 1 : column(sides_[j], values).blueNorm();
}

bool Rows::holds(Index j, const SideValues& values, const Vector& x, double distance) const {
  const Side& side = sides_[j];
  if (side.form == Side::Form::bound) return side.sign * (x[side.slot] - side.limit) <= 0;
  const double c = values.c[j];
  if (!(c > 0)) return c <= 0;
  const Eigen::Ref<const Vector> g = column(side, values);
  const double loose = row_tolerance * g.cwiseAbs().dot(x.cwiseAbs().cwiseMax(1));
  if (!(c <= loose && loose < infinity)) return false;
  // The nearest doubles to a point of the row give this much, with the rounding of a short formula.
  const double strict = 16 * machine_eps * g.cwiseAbs().dot(x.cwiseAbs());
  return c <= strict || c <= distance * g.blueNorm();
}

std::string name_of(const Function& row) {
  if (const auto* bound = row.target<Bound>()) return bound->name;
  if (const auto* linear = row.target<LinearRow>()) return linear->name;
  const auto* other = row.target<NonlinearRow>();
  return other != nullptr ? other->name : "";
}

std::string Rows::name(Index j) const {
  const std::string written = name_of(problem_->constraints[sides_[j].source]);
  return written.empty() ? concat("constraint ", sides_[j].source + 1) : "the constraint " + quote(written);
}

std::string Rows::cut_name(Index j) const {
  return concat("constraint ", sides_[j].source + 1, sides_[j].sign < 0 ? " from below" : "");
}

std::optional<std::string> broken_row(const Problem& problem, const Vector& x) {
  const Rows rows(problem);
  SideValues values;
  Vector inside = x;
  rows.clamp(inside);
  rows.evaluate(x, inside, values);
  for (Index j = 0; j < rows.size(); ++j) {
    if (!rows.holds(j, values, x)) return concat(rows.name(j), " is broken by ", values.c[j]);
  }
  return std::nullopt;
}

}  // namespace ravine::detail
