// A narrow block adds its CᵀWC to the matrix. A wide one would fill it, so its rows U = √W·C stay rows of
// their own, in the quasi-definite system [P Uᵀ; U −I].
//
// Once t is large, P is lost in the rounding of the rest, and the pivots are lifted. The method of
// generalised conjugate residuals, on the unassembled matrix, then wins back what the lifting cost.
#include <ravine/solvers/multicut/normal.hpp>

namespace ravine::detail {
namespace {

/// Its square has more entries than its rows have, and is not small either.
bool is_wide(const MasterRows::Block& block) { return block.width > 2 * block.rows + 30; }

/// A variable that has only wide blocks gets this share of their squares as its pivot. The rows that are
/// eliminated after it then keep four digits.
constexpr double wide_share = 1e-12;
/// With pivots above this share of their sizes, a solution has more digits than a Newton step needs.
constexpr double sound_pivot = 1e-9;

}  // namespace

void NormalMatrix::analyse() {
  SparseLdl::Pattern pattern;
  pattern.reserve(pattern_.size());
  int size = static_cast<int>(planes_.n);
  for (int i = 0; i < size; ++i) pattern.emplace_back(i, i);
  for (const MasterRows::Block& block : planes_.blocks) {
    const int* own = planes_.variables.data() + block.column;
    for (int i = 0; i < block.width && !is_wide(block); ++i) {
      for (int k = 0; k < i; ++k) pattern.emplace_back(own[i], own[k]);
    }
    for (int j = 0; j < block.rows && is_wide(block); ++j, ++size) {
      for (int i = 0; i < block.width; ++i) pattern.emplace_back(size, own[i]);
      pattern.emplace_back(size, size);
    }
  }
  if (factors_ && pattern == pattern_) return;
  factors_.reset();
  pattern_ = std::move(pattern);
  factors_.emplace(size_ = size, planes_.n, pattern_);
}

// One cut may outweigh the others by many powers of ten. As differences from it, they all keep their digits.
void NormalMatrix::centre(const MasterRows::Block& block) {
  const double *A = planes_.entries.data() + block.entry, *W = W_.data() + block.row;
  double* C = C_.data() + block.entry;
  const Index rows = block.rows, width = block.width;
  if (block.kind != MasterRows::Kind::term) return void(std::copy_n(A, rows * width, C));
  Index heaviest = 0;
  double total = 0;
  for (Index j = 0; j < rows; total += W[j++]) heaviest = W[j] > W[heaviest] ? j : heaviest;
  for (Index i = 0; i < width; ++i) {
    const double base = A[heaviest * width + i];
    double mean = 0;
    for (Index j = 0; j < rows; ++j) mean += W[j] * (A[j * width + i] - base);
    mean /= total;
    for (Index j = 0; j < rows; ++j) C[j * width + i] = A[j * width + i] - base - mean;
  }
}

void NormalMatrix::add_narrow(const MasterRows::Block& block) {
  const double *C = C_.data() + block.entry, *W = W_.data() + block.row;
  const Index rows = block.rows, width = block.width;
  for (Index i = 0; i < width; next_value_ += i++) {
    double diagonal = 0;
    for (Index j = 0; j < rows; ++j) {
      const double *c = C + j * width, weighted = W[j] * c[i];
      diagonal += weighted * c[i];
      for (Index k = 0; k < i; ++k) next_value_[k] += weighted * c[k];
    }
    values_[planes_.variables[block.column + i]] += diagonal;
  }
  if (width > 10) spend(rows * width * width / 2);
}

void NormalMatrix::add_wide(const MasterRows::Block& block) {
  const double* c = C_.data() + block.entry;
  for (Index j = block.row; j < block.row + block.rows; ++j) {
    const double root = std::sqrt(W_[j]);
    for (int i = 0; i < block.width; ++i) {
      *next_value_ = root * *c++;
      values_[planes_.variables[block.column + i]] += wide_share * square(*next_value_++);
    }
    *next_value_++ = -1;
  }
}

void NormalMatrix::factorise(const Vector& P, const Vector& W) {
  P_ = P;
  W_ = W;
  C_.resize(planes_.entries.size());
  values_.assign(pattern_.size(), 0);
  next_value_ = std::ranges::copy(P, values_.data()).out;
  for (const MasterRows::Block& block : planes_.blocks) {
    centre(block);
    is_wide(block) ? add_wide(block) : add_narrow(block);
  }
  factors_->factorise(values_);
}

Vector NormalMatrix::approximate(const Vector& b) const {
  if (size_ == b.size()) return factors_->solve(b);
  return factors_->solve((Vector(size_) << b, Vector::Zero(size_ - b.size())).finished()).head(b.size());
}

Vector NormalMatrix::solve(const Vector& b, const Vector& scales, double enough) const {
  // Each step finds about one direction that the lifting has spoilt, and an inexact Newton step does no harm.
  constexpr std::size_t most_steps = 10;
  if (size_ == b.size() && factors_->least_pivot() > sound_pivot) return approximate(b);
  Vector x = Vector::Zero(b.size()), r = b.cwiseProduct(scales), Cp;
  enough = std::max(enough, 1e-6 * r.norm());
  std::vector<std::pair<Vector, Vector>> steps;  // with their scaled products, which are orthonormal
  while (steps.size() < most_steps && (steps.empty() || r.norm() > enough)) {
    Vector p = approximate(r.cwiseQuotient(scales)), q = P_.cwiseProduct(p);
    planes_.times(C_, p, Cp);
    planes_.add_transposed(C_, Cp.cwiseProduct(W_), q);
    q.array() *= scales.array();
    // The factors' own solution is right but for the lifting, even where its product is lost in rounding.
    if (steps.empty() && (r - q).norm() <= enough) return p;
    const double whole = q.norm();
    for (const auto& [earlier, product] : steps) {
      const double along = q.dot(product);
      p -= along * earlier;
      q -= along * product;
    }
    const double length = q.norm();
    if (!(length > 1e-8 * whole)) break;
    const auto& [step, product] = steps.emplace_back(p / length, q / length);
    x += r.dot(product) * step;
    r -= r.dot(product) * product;
  }
  return x;
}

}  // namespace ravine::detail
