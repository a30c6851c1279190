#include <utility>

#include <ravine/solvers/problem/variables.hpp>
#include <ravine/solvers/support/meter.hpp>
#include <ravine/solvers/support/validate.hpp>

namespace ravine::detail {

Variables::Variables(const Problem& problem, const Rows& rows, bool lean)
    : box_(rows.box()), origin_(problem.x0), units_(Vector::Ones(n())) {
  if (problem.scaling) {
    S_ = &problem.scaling->matrix;
    units_ = S_->rowwise().blueNorm();
  }
  // New variables would mix those that are minimised with those that are maximised.
  if (problem.is_saddle()) return;
  for (Index j = 0; j < rows.size(); ++j) {
    if (rows[j].linear && rows[j].equality && !rows[j].mirror) equalities_.push_back(j);
  }
  const bool any_fixed = (box_.lower.array() == box_.upper.array()).any();
  if (!equalities_.empty() || (any_fixed && S_ != nullptr)) {
    eliminate(rows, lean);
  } else if (any_fixed) {
    free_.emplace();
    for (Index i = 0; i < n(); ++i) {
      if (!box_.fixes(i)) free_->push_back(i);
    }
  }
}

void Variables::eliminate(const Rows& rows, bool lean) {
  for (const Index j : equalities_) {
    rows.slope(j).for_each([&](Index i, double a) { A_.add(i, a); });
    A_.end_row();
    b_.push_back(rows[j].limit);
  }
  for (Index i = 0; i < n(); ++i) {
    if (!box_.fixes(i)) continue;
    A_.add(i, 1);
    A_.end_row();
    b_.push_back(box_.lower[i]);
  }
  // The basis is the more accurate, so it serves wherever it is small, or not much larger than A.
  if (lean && S_ == nullptr && A_.size() * n() > 1'000'000 + 4 * (A_.entries() + n())) {
    subspace_ = sparse_subspace(A_, n());
  } else {
    require_memory(n(), 8 * static_cast<double>(A_.size() * n()));
    Matrix normals(n(), A_.size());
    for (Index k = 0; k < A_.size(); ++k) {
      spend(n() * (S_ != nullptr ? n() : 1));
      normals.col(k) = A_.row(k).dense(n());
      if (S_ != nullptr) normals.col(k) = S_->transpose() * normals.col(k);
    }
    subspace_ = dense_subspace(std::move(normals));
  }
  const std::vector<Index> all = std::exchange(equalities_, {});
  for (const Index k : subspace_->independent()) {
    if (k < std::ssize(all)) equalities_.push_back(all[k]);
  }
  repair(origin_);
  repair(origin_);  // the first was a long move, with rounding of its own
}

void Variables::move(const Vector& z, Vector& d) const {
  if (subspace_) subspace_->expand(z, S_ != nullptr ? y_ : d);
  if (S_ != nullptr) d.noalias() = *S_ * (subspace_ ? y_ : z);
  if (free_) d.setZero(n());
  for (Index k = 0; free_ && k < z.size(); ++k) d[(*free_)[k]] = z[k];
  if (!changed()) d = z;
}

void Variables::pull_back(const Vector& g, Vector& h, bool clean) const {
  if (free_) h.resize(size());
  for (Index k = 0; free_ && k < h.size(); ++k) h[k] = g[(*free_)[k]];
  if (!changed()) h = g;
  if (S_ != nullptr) (subspace_ ? y_ : h).noalias() = S_->transpose() * g;
  if (!subspace_) return;
  if (S_ == nullptr) y_ = g;
  subspace_->reduce(y_, h);
  if (clean && h.blueNorm() < in_span * g.cwiseProduct(units_).blueNorm()) h.setZero();
}

void Variables::to_problem(const Vector& z, Vector& x) const {
  move(z, x);
  if (mixed()) x += origin_;
  repair(x);
  for (Index i = 0; free_ && i < n(); ++i) {
    if (box_.fixes(i)) x[i] = origin_[i];
  }
}

Vector Variables::to_method(const Vector& x) const {
  if (!mixed()) return of_move(x);
  return x == origin_ ? Vector::Zero(size()) : of_move(x - origin_);
}

// The rows of a scaling differ in size as the units of the variables do, so each is brought to 1 first.
Vector Variables::of_move(const Vector& d) const {
  if (free_) return d(*free_);
  Vector y = d, z;
  if (S_ != nullptr) {
    const Vector weights = (units_.array() > 0).select(units_.cwiseInverse(), 0);
    if (!scaling_factors_) scaling_factors_.emplace(weights.asDiagonal() * *S_, machine_eps);
    y = scaling_factors_->solve(weights.cwiseProduct(d));
  }
  if (subspace_) subspace_->reduce(y, z);
  return subspace_ ? z : y;
}

void Variables::repair(Vector& x) const {
  if (!subspace_) return;
  residuals_.resize(A_.size());
  for (Index k = 0; k < A_.size(); ++k) residuals_[k] = A_.row(k).dot(x) - b_[k];
  subspace_->solve(residuals_, y_);
  S_ != nullptr ? x.noalias() -= * S_* y_ : x -= y_;
}

Matrix Variables::moves(const Matrix& Z) const {
  Matrix D(n(), Z.cols());
  Vector d;
  for (Index k = 0; k < Z.cols(); ++k) {
    move(Z.col(k), d);
    D.col(k) = d;
  }
  return D;
}

}  // namespace ravine::detail
