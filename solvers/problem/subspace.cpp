#include <numeric>

#include <ravine/solvers/constraints.hpp>
#include <ravine/solvers/kernels/qr.hpp>
#include <ravine/solvers/kernels/sparse.hpp>
#include <ravine/solvers/problem/subspace.hpp>
#include <ravine/solvers/support/meter.hpp>

namespace ravine::detail {
namespace {

/// With Aᵀ = [Q₁ Q₂]·R, N is Q₂.
class Basis final : public Subspace {
 public:
  explicit Basis(Matrix normals) : n_(normals.rows()), factors_(std::move(normals), in_span) {}

  [[nodiscard]] Index size() const override { return n_ - factors_.rank(); }
  [[nodiscard]] std::vector<Index> independent() const override { return factors_.pivots(); }
  void expand(const Vector& z, Vector& y) const override {
    y.setZero(n_);
    y.tail(size()) = z;
    factors_.times(y);
  }
  void reduce(Vector& y, Vector& z) const override {
    factors_.transposed_times(y);
    z = y.tail(size());
  }
  void solve(const Vector& r, Vector& y) const override { factors_.solve_transposed(r, y); }

 private:
  Index n_;
  PivotedQr factors_;
};

/// y = Aᵀ(AAᵀ + δI)⁻¹r, refined. The shift δ makes room for rows that depend on others.
class Projection final : public Subspace {
 public:
  Projection(const Slopes& rows, Index n) : A_(rows.size(), n), norms_(rows.size()) {
    Vector counts = Vector::Zero(n);
    for (Index k = 0; k < rows.size(); ++k) {
      norms_[k] = rows.row(k).count > 0 ? rows.row(k).norm() : 1;
      A_.startVec(k);
      rows.row(k).for_each([&](Index i, double a) {
        A_.insertBack(k, i) = a / norms_[k];
        ++counts[i];
      });
    }
    A_.finalize();
    // Rows whose factor fills in have many links between them, and then conjugate gradients are quick.
    const double affordable = 100 * static_cast<double>(A_.nonZeros());
    if (counts.squaredNorm() > affordable / 4) return;
    SparseMatrix gram = A_ * A_.transpose();
    order_ = reorder(gram);
    if (factorises_within(gram, 1e8 + affordable)) inverse_ = sparse_inverse(gram, shift);
  }

  [[nodiscard]] Index size() const override { return A_.cols(); }
  [[nodiscard]] std::vector<Index> independent() const override {
    std::vector<Index> all(A_.rows());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }
  void expand(const Vector& z, Vector& y) const override { y = z - shortest(A_ * z); }
  void reduce(Vector& y, Vector& z) const override { expand(y, z); }
  void solve(const Vector& r, Vector& y) const override { y = shortest(r.cwiseQuotient(norms_)); }

 private:
  /// Well above the rounding of AAᵀ, and below the least eigenvalue of a chain of a million rows.
  static constexpr double shift = 1e-12;

  [[nodiscard]] Vector shortest(const Vector& r) const {
    const auto gram = [&](const Vector& w) -> Vector {
      spend(2 * A_.nonZeros());
      return A_ * (A_.transpose() * w) + shift * w;
    };
    Vector y = Vector::Zero(A_.cols()), rest = r;
    for (double before = infinity; rest.norm() < before / 2; rest = r - A_ * y) {
      before = rest.norm();
      spend(10 * A_.nonZeros());
      const Vector w = inverse_ ? order_ * inverse_(order_.transpose() * rest)
                                : conjugate_gradients(gram, rest, std::sqrt(machine_eps));
      if (w.allFinite()) y += A_.transpose() * w;
    }
    return y;
  }

  RowMatrix A_;  ///< its rows have the length 1
  Vector norms_;
  Ordering order_;
  LinearMap inverse_;
};

}  // namespace

std::unique_ptr<Subspace> dense_subspace(Matrix normals) {
  return std::make_unique<Basis>(std::move(normals));
}
std::unique_ptr<Subspace> sparse_subspace(const Slopes& A, Index n) {
  return std::make_unique<Projection>(A, n);
}

}  // namespace ravine::detail
