// Householder's reduction. Step k reflects column k onto its first entry below the diagonal, by I − τvvᵀ;
// with p = τQv and w = p − ½τ(pᵀv)v, the rest of the matrix loses vwᵀ + wvᵀ.
#include <ravine/solvers/kernels/lazy_matrix.hpp>
#include <ravine/solvers/kernels/products.hpp>
#include <ravine/solvers/trust_region/reduced.hpp>

namespace ravine::detail {
namespace {

class Tridiagonal : public Reduced {
 public:
  Tridiagonal(LazyMatrix Q, Index n) : n_(n), tau_(Vector::Zero(n - 1)), below_(n - 1) {
    diagonal.resize(n);
    Vector v = Vector::Zero(Q.rows()), w = v;
    reflectors_.resize(n * (n - 1) / 2);
    for (Index k = 0; k < n; ++k) {
      Q.retire_before(k);
      Q.column(k, v);
      diagonal[k] = v[k];
      v.head(k + 1).setZero();
      if (k + 1 == n || !make_reflector(k, v)) continue;
      Q.multiply(v.data(), w.data());
      const Index rest = n - k - 1;
      w.head(k + 1).setZero();
      w.segment(k + 1, rest) =
          tau_[k] * (w - tau_[k] / 2 * inner_product(w.data(), v.data(), Q.rows()) * v).segment(k + 1, rest);
      Q.add(-1, v.data(), 1, w.data());
      Q.add(-1, w.data(), 1, v.data());
    }
    off_diagonal.setZero(n_);
    off_diagonal.head(n_ - 1) = below_.cwiseAbs();
    off_diagonal.tail(n_ - 1) += below_.cwiseAbs();
  }

  [[nodiscard]] Vector to_basis(const Vector& v) const override {
    Vector y = v;
    for (Index k = 0; k + 1 < n_; ++k) reflect(k, y);
    return y;
  }

  [[nodiscard]] Vector from_basis(const Vector& y) const override {
    Vector v = y;
    for (Index k = n_ - 2; k >= 0; --k) reflect(k, v);
    return v;
  }

  void multiply(const Vector& y, Vector& product) const override {
    product = diagonal.cwiseProduct(y);
    product.head(n_ - 1) += below_.cwiseProduct(y.tail(n_ - 1));
    product.tail(n_ - 1) += below_.cwiseProduct(y.head(n_ - 1));
  }

  // LDLᵀ, with the pivots d and the multipliers l.
  [[nodiscard]] Inverse invert(double mu) const override {
    Vector d = diagonal.array() + mu;
    Vector l(n_ - 1);
    for (Index i = 0; i + 1 < n_; ++i) {
      l[i] = below_[i] / d[i];
      d[i + 1] -= l[i] * below_[i];
    }
    if (!(d.array() > 0).all()) return {};
    return [d = std::move(d), l = std::move(l)](Vector v) {
      for (Index i = 0; i < l.size(); ++i) v[i + 1] -= l[i] * v[i];
      v.array() /= d.array();
      for (Index i = l.size() - 1; i >= 0; --i) v[i] -= l[i] * v[i + 1];
      return v;
    };
  }

 private:
  /// Turns the column into v, with v[k + 1] = 1. Returns false if it needs no reflection.
  bool make_reflector(Index k, Vector& column) {
    auto v = column.segment(k + 1, n_ - k - 1);
    below_[k] = v[0];
    if (v.tail(v.size() - 1).isZero(0)) return false;
    const double length = v.norm();
    below_[k] = -std::copysign(length > 1e-140 ? length : v.blueNorm(), v[0]);
    tau_[k] = 1 - v[0] / below_[k];
    v /= v[0] - below_[k];
    v[0] = 1;
    reflectors_.segment(start(k), v.size()) = v;
    return true;
  }

  [[nodiscard]] Index start(Index k) const { return k * (2 * n_ - k - 1) / 2; }

  void reflect(Index k, Vector& y) const {
    if (tau_[k] == 0) return;
    const auto v = reflectors_.segment(start(k), n_ - k - 1);
    y.tail(v.size()) -= tau_[k] * v.dot(y.tail(v.size())) * v;
  }

  Vector reflectors_;  ///< one after the other
  Index n_;
  Vector tau_, below_;
};

}  // namespace

std::unique_ptr<Reduced> reduce_to_tridiagonal(const Matrix& Q, double factor) {
  const Index n = Q.rows();
  LazyMatrix scaled(n, true);
  for (Index j = 0; j < n; ++j) {
    const Index top = j - j % row_block;
    scaled.stored().col(j).segment(j, n - j) = factor * Q.col(j).tail(n - j);
    for (Index i = top; i < j; ++i) scaled.stored()(i, j) = factor * Q(j, i);
  }
  return std::make_unique<Tridiagonal>(std::move(scaled), n);
}

}  // namespace ravine::detail
