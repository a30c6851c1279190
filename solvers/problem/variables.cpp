#include <utility>

#include <Eigen/QR>

#include <ravine/solvers/problem/variables.hpp>
#include <ravine/solvers/support/validate.hpp>

namespace ravine::detail {
namespace {

/// A vector this near to the span of the equalities' normals, relative to its length, lies in it.
/// Coefficients typed as decimals are each off by one rounding, and the factorisation adds a few.
constexpr double in_span = 64 * machine_eps;

/// The linear equalities and the fixed variables, each as its upper and its lower side.
std::vector<std::pair<Index, Index>> find_equalities(const Rows& rows) {
  std::vector<std::pair<Index, Index>> found, tightest(rows.lower().size());
  for (Index j = 0; j < rows.size(); ++j) {
    const Side& side = rows[j];
    if (side.form == Side::Form::linear && side.equality && side.sign > 0) found.emplace_back(j, j + 1);
    if (side.form != Side::Form::bound) continue;
    if (side.sign > 0 && side.limit == rows.upper()[side.slot]) tightest[side.slot].first = j;
    if (side.sign < 0 && side.limit == rows.lower()[side.slot]) tightest[side.slot].second = j;
  }
  for (Index i = 0; i < rows.lower().size(); ++i) {
    if (rows.lower()[i] == rows.upper()[i]) found.push_back(tightest[i]);
  }
  return found;
}

}  // namespace

Variables::Variables(const Problem& problem, const Rows& rows)
    : origin_(problem.x0), equalities_(find_equalities(rows)) {
  if (problem.scaling) M_ = problem.scaling->matrix;
  // New variables would mix those that are minimised with those that are maximised.
  if (problem.is_saddle()) equalities_.clear();
  if (equalities_.empty()) return;
  if (M_ || rows[equalities_.front().first].form == Side::Form::linear) {
    eliminate(rows);
    return;
  }
  rows.clamp(origin_);
  free_.emplace();
  for (Index i = 0; i < problem.n(); ++i) {
    if (rows.lower()[i] != rows.upper()[i]) free_->push_back(i);
  }
}

// With the scaling S, and the normals as the columns of SᵀAᵀ = [Q₁ Q₂]·R, the new M is SQ₂.
void Variables::eliminate(const Rows& rows) {
  const Index n = origin_.size();
  require_matrices(n, 4);
  const auto scaled = [&](const Matrix& X) { return M_ ? Matrix(*M_ * X) : X; };
  Matrix normals(n, std::ssize(equalities_));
  Vector lengths(normals.cols());
  for (Index k = 0; k < normals.cols(); ++k) {
    const Vector a = rows.gradient(equalities_[k].first, {});
    normals.col(k) = M_ ? Vector(M_->transpose() * a) : a;
    lengths[k] = normals.col(k).blueNorm();
    if (lengths[k] > 0) normals.col(k) /= lengths[k];
  }
  Eigen::ColPivHouseholderQR<Matrix> factors(normals);
  const Index rank = factors.setThreshold(in_span).rank();
  const Matrix Q = factors.householderQ();
  const auto R = factors.matrixR().topLeftCorner(rank, rank).triangularView<Eigen::Upper>();
  corrector_ = scaled(R.solve(Q.leftCols(rank).transpose()).transpose());

  const auto all = std::exchange(equalities_, {});
  A_.resize(rank, n);
  b_.resize(rank);
  for (Index i = 0; i < rank; ++i) {
    const Index k = factors.colsPermutation().indices()[i];
    equalities_.push_back(all[k]);
    A_.row(i) = rows.gradient(all[k].first, {}) / lengths[k];
    b_[i] = rows[all[k].first].limit / lengths[k];
  }
  units_ = M_ ? Vector(M_->rowwise().blueNorm()) : Vector::Ones(n);
  M_ = scaled(Q.rightCols(n - rank));
  repair(origin_);
  repair(origin_);  // the first was a long move, with rounding of its own
}

void Variables::to_problem(const Vector& z, Vector& x) const {
  if (M_) {
    x.noalias() = *M_ * z;
    x += origin_;
    repair(x);
  } else if (free_) {
    x = origin_;
    x(*free_) = z;
  } else {
    x = z;
  }
}

Vector Variables::to_method(const Vector& x) const {
  if (M_) return x == origin_ ? Vector::Zero(size()) : Vector(left_inverse() * (x - origin_));
  return free_ ? x(*free_) : x;
}

Vector Variables::move(const Vector& z) const {
  if (!free_) return M_ ? *M_ * z : z;
  Vector d = Vector::Zero(origin_.size());
  d(*free_) = z;
  return d;
}

void Variables::repair(Vector& x) const {
  if (b_.size() > 0) x -= corrector_ * (A_ * x - b_);
}

void Variables::pull_back(const Vector& g, Vector& h, bool clean) const {
  if (!M_) {
    h = free_ ? g(*free_) : g;
    return;
  }
  h.noalias() = M_->transpose() * g;
  if (clean && b_.size() > 0 && h.blueNorm() < in_span * g.cwiseProduct(units_).blueNorm()) h.setZero();
}

Matrix Variables::matrix() const {
  if (M_) return *M_;
  const Matrix identity = Matrix::Identity(origin_.size(), origin_.size());
  return free_ ? identity(Eigen::indexing::all, *free_) : identity;
}

// The rows of a scaling differ in size as the units of the variables do, so each is brought to 1 first.
Matrix Variables::left_inverse() const {
  const Matrix M = matrix();
  if (!M_) return M.transpose();
  const Vector sizes = units_.size() > 0 ? units_ : Vector(M.rowwise().blueNorm());
  const Matrix D = Vector((sizes.array() > 0).select(sizes.cwiseInverse(), 0)).asDiagonal();
  return Eigen::ColPivHouseholderQR<Matrix>(D * M).solve(D);
}

}  // namespace ravine::detail
