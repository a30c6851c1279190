#include <algorithm>
#include <utility>

#include <ravine/solvers/problem/terms.hpp>
#include <ravine/solvers/support/accurate_sum.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine {
namespace detail {
namespace {

/// A plain sum of 100,000 terms would be off by hundreds of roundings.
double accurate_total(const Eigen::Ref<const Vector>& values) {
  if (values.size() == 1 || !values.allFinite()) return values.sum();
  AccurateSum sum;
  for (const double value : values) sum.add(1, value);
  return sum.value();
}

}  // namespace

double Terms::evaluate(const VectorFunction& terms, const Vector& x, Vector& g) {
  values_.resize(0);
  slopes_.resize(0, 0);
  terms(x, values_, slopes_);
  const Index k = values_.size();
  // Outside its domain a function has no terms to give.
  if (!values_.allFinite()) return values_.sum();
  if (k == 0 || slopes_.rows() != k || slopes_.cols() != x.size())
    refuse("the terms must be k values and a matrix of k by n = ", x.size(), ", but there are ",
           counted(k, "value"), " and a matrix of ", slopes_.rows(), " by ", slopes_.cols());
  if (count_ > 0 && k != count_) refuse("f had ", counted(count_, "term"), ", and now has ", k);
  count_ = k;
  slopes_.makeCompressed();
  for (Index e = 0; e < slopes_.nonZeros(); ++e) g[slopes_.innerIndexPtr()[e]] += slopes_.valuePtr()[e];
  return accurate_total(values_);
}

void Terms::take(double f, const Vector& g) {
  count_ = 1;
  values_.setConstant(1, f);
  slopes_ = g.transpose().sparseView();
}

void Terms::add_up(Index group, const Box& box, Vector& values, Slopes& slopes) const {
  values.resize(count_groups(count_, group));
  slopes.clear();
  Vector sum = Vector::Zero(slopes_.cols());
  std::vector<int> seen;
  for (Index k = 0; k < values.size(); ++k) {
    const Index first = k * group, end = std::min(first + group, count_);
    values[k] = accurate_total(values_.segment(first, end - first));
    seen.clear();
    for (Index e = slopes_.outerIndexPtr()[first]; e < slopes_.outerIndexPtr()[end]; ++e) {
      const int i = slopes_.innerIndexPtr()[e];
      if (sum[i] == 0) seen.push_back(i);
      sum[i] += slopes_.valuePtr()[e];
    }
    if (!std::ranges::is_sorted(seen)) std::ranges::sort(seen);
    for (const int i : seen) slopes.add(i, box.excused(i, std::exchange(sum[i], 0)));
    slopes.end_row();
  }
}

}  // namespace detail

Problem sum_of(VectorFunction terms, Vector x0) {
  if (!terms) detail::refuse("a sum has no function for its terms");
  const auto f = [terms](const Vector& x, Vector& g) { return detail::Terms().evaluate(terms, x, g); };
  return {.f = f, .x0 = std::move(x0), .terms = std::move(terms)};
}

}  // namespace ravine
