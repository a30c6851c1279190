// A sparse Q: Cholesky factors where they stay sparse, and conjugate gradients where they would fill up.
#include <ravine/solvers/kernels/sparse.hpp>
#include <ravine/solvers/support/meter.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/random.hpp>
#include <ravine/solvers/trust_region/reduced.hpp>

namespace ravine::detail {
namespace {

class Sparse : public Reduced {
 public:
  explicit Sparse(const SparseMatrix& Q) : Q_(Q), order_(reorder(Q_)) {
    diagonal = Q_.diagonal();
    SparseMatrix whole = Q_;
    whole.diagonal().setZero();
    off_diagonal = whole.cwiseAbs() * Vector::Ones(Q.rows());
    // Beyond a few seconds, and a few thousand products with Q, conjugate gradients are the faster way.
    factorise_ = factorises_within(Q_, 2e9 + 3000 * static_cast<double>(Q_.nonZeros()));
  }

  [[nodiscard]] Vector to_basis(const Vector& v) const override { return order_.transpose() * v; }
  [[nodiscard]] Vector from_basis(const Vector& y) const override { return order_ * y; }
  void multiply(const Vector& y, Vector& product) const override { product.noalias() = Q_.transpose() * y; }

  [[nodiscard]] Inverse invert(double mu) const override {
    spend(Q_.nonZeros());
    if (factorise_) return sparse_inverse(Q_, mu);
    const auto shifted = [this, mu](const Vector& v) -> Vector {
      spend(Q_.nonZeros());
      return Q_.transpose() * v + mu * v;
    };
    const Inverse inverse = [=](const Vector& v) { return conjugate_gradients(shifted, v, machine_eps); };
    // A random vector has a part along every eigenvector, so it meets negative curvature if there is any.
    const bool definite =
        (diagonal - off_diagonal).minCoeff() + mu > 0 || inverse(Random(1).normal(Q_.rows())).allFinite();
    return definite ? inverse : Inverse();
  }

 private:
  SparseMatrix Q_;
  Ordering order_;
  bool factorise_;
};

}  // namespace

std::unique_ptr<Reduced> reduce_fill(const SparseMatrix& Q) { return std::make_unique<Sparse>(Q); }

}  // namespace ravine::detail
