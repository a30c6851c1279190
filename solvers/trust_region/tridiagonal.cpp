#include <Eigen/Eigenvalues>

#include <ravine/solvers/trust_region/reduced.hpp>

namespace ravine::detail {
namespace {

class Tridiagonal : public Reduced {
 public:
  explicit Tridiagonal(Matrix Q) : reflectors_(std::move(Q)), n_(reflectors_.rows()), tau_(n_ - 1) {
    Eigen::internal::tridiagonalization_inplace(reflectors_, tau_);
    diagonal = reflectors_.diagonal();
    below_ = n_ > 1 ? Vector(reflectors_.diagonal(-1)) : Vector();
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
  /// I − τuuᵀ, where u is 1 in row k + 1 and column k of `reflectors_` below that.
  void reflect(Index k, Vector& v) const {
    const auto u = reflectors_.col(k).tail(n_ - k - 2);
    const double t = tau_[k] * (v[k + 1] + u.dot(v.tail(u.size())));
    v[k + 1] -= t;
    v.tail(u.size()) -= t * u;
  }

  Matrix reflectors_;
  Index n_;
  Vector tau_, below_;
};

}  // namespace

std::unique_ptr<Reduced> reduce_to_tridiagonal(Matrix Q) {
  return std::make_unique<Tridiagonal>(std::move(Q));
}

}  // namespace ravine::detail
