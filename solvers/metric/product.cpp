#include <ravine/solvers/kernels/products.hpp>
#include <ravine/solvers/metric/product.hpp>
#include <ravine/solvers/support/meter.hpp>

namespace ravine::detail {

void ProductMetric::Factor::apply(double* v) const {
  spend(2 * xi.size());
  const double along = inner_product(xi.data(), v, xi.size());
  add_product(beta - 1, columns_of(xi), &along, v);
}

void ProductMetric::transposed_times(const Vector& g, double* u) {
  if (dense_) return dense_->transposed_times(g, u);
  Vector::Map(u, n_) = units_.cwiseProduct(g);
  for (const Factor& factor : factors_) factor.apply(u);
}

void ProductMetric::times(const double* z, Vector& d) {
  if (dense_) return dense_->times(z, d);
  d = Vector::Map(z, n_);
  for (std::size_t k = factors_.size(); k-- > 0;) factors_[k].apply(d.data());
  d.array() *= units_.array();
}

double ProductMetric::transform(const Vector& g) {
  transposed_times(g, xi().data());
  const double length = xi().blueNorm();
  if (length > 0) xi() /= length;
  times(xi().data(), moved_);
  direction() = moved_;
  return length;
}

void ProductMetric::dilate(double beta) {
  // Below this size the dense form is the quicker from the start.
  constexpr Index least_size = 200;
  if (dense_) {
    dense_->xi() = xi();
    dense_->direction() = direction();
    return dense_->dilate(beta);
  }
  factors_.push_back({beta, xi()});
  if (n_ >= least_size && std::ssize(factors_) < n_) return;
  dense_.emplace(n_).reset(units_);
  for (const Factor& factor : std::exchange(factors_, {})) {
    times(factor.xi.data(), moved_);
    xi() = factor.xi;
    direction() = moved_;
    dilate(factor.beta);
  }
}

void ProductMetric::reset(const Vector& units) {
  units_ = units;
  factors_.clear();
  dense_.reset();
}

// The size comes first, and is negative for the dense form.
Vector ProductMetric::release() {
  Vector numbers(1 + (dense_ ? n_ * n_ : n_ + std::ssize(factors_) * (n_ + 1)));
  const auto size = static_cast<double>(n_);
  if (dense_) return (numbers << -size, dense_->release().reshaped()).finished();
  numbers.head(1 + n_) << size, units_;
  for (Index k = 0; k < std::ssize(factors_); ++k)
    numbers.segment((k + 1) * (n_ + 1), n_ + 1) << factors_[k].beta, factors_[k].xi;
  return numbers;
}

void ProductMetric::assign(const Vector& numbers) {
  const auto size = static_cast<double>(n_);
  if (numbers.size() == 1 + n_ * n_ && numbers[0] == -size)
    dense_.emplace(n_).assign(numbers.tail(n_ * n_).reshaped(n_, n_));
  if (numbers.size() <= n_ || numbers[0] != size) return;
  reset(numbers.segment(1, n_));
  for (Index first = n_ + 1; first + n_ < numbers.size(); first += n_ + 1)
    factors_.push_back({numbers[first], numbers.segment(first + 1, n_)});
}

}  // namespace ravine::detail
