// A sparse Q: Cholesky factors where they stay sparse, and conjugate gradients where they would fill up.
#include <utility>

#include <Eigen/SparseCholesky>

#include <ravine/solvers/support/meter.hpp>
#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/random.hpp>
#include <ravine/solvers/trust_region/reduced.hpp>

namespace ravine::detail {
namespace {

/// Whether a Cholesky factorisation takes at most this many multiplications. Row k of the factor holds the
/// paths from the entries of row k of Q up the elimination tree.
bool factorises_within(const SparseMatrix& Q, double work) {
  std::vector<int> parent(Q.rows(), -1), seen_in(Q.rows(), -1), entries(Q.rows());
  for (int k = 0; k < Q.rows() && work > 0; ++k) {
    for (SparseMatrix::InnerIterator entry(Q, k); entry; ++entry) {
      for (int i = entry.index(); i < k && seen_in[i] != k; i = parent[i]) {
        if (parent[i] < 0) parent[i] = k;
        seen_in[i] = k;
        work -= ++entries[i];
      }
    }
  }
  return work > 0;
}

class Sparse : public Reduced {
 public:
  explicit Sparse(const SparseMatrix& Q) {
    SparseMatrix whole(Q.rows(), Q.rows());  // the ordering needs every diagonal entry to be stored
    whole.setIdentity();
    whole = Q + 0 * whole;
    Eigen::AMDOrdering<int>()(whole, order_);
    Q_ = order_.transpose() * whole * order_;
    diagonal = Q_.diagonal();
    whole = Q_;
    whole.diagonal().setZero();
    off_diagonal = whole.cwiseAbs() * Vector::Ones(Q.rows());
    // Beyond a few seconds, and a few thousand products with Q, conjugate gradients are the faster way.
    factorise_ = factorises_within(Q_, 2e9 + 3000 * static_cast<double>(Q_.nonZeros()));
  }

  [[nodiscard]] Vector to_basis(const Vector& v) const override { return order_.transpose() * v; }
  [[nodiscard]] Vector from_basis(const Vector& y) const override { return order_ * y; }
  void multiply(const Vector& y, Vector& product) const override { product.noalias() = Q_.transpose() * y; }

  [[nodiscard]] Inverse invert(double mu) const override {
    if (!factorise_) {
      // A random vector has a part along every eigenvector, so it meets negative curvature if there is any.
      const bool definite = (diagonal - off_diagonal).minCoeff() + mu > 0 ||
                            conjugate_gradients(mu, Random(1).normal(Q_.rows())).allFinite();
      return definite ? [this, mu](const Vector& v) { return conjugate_gradients(mu, v); } : Inverse();
    }
    spend(Q_.nonZeros());
    const auto factor =
        std::make_shared<Eigen::SimplicialLLT<SparseMatrix, Eigen::Upper, Eigen::NaturalOrdering<int>>>();
    factor->setShift(mu).compute(Q_);
    if (factor->info() != Eigen::Success) return {};
    return [factor](const Vector& v) -> Vector { return factor->solve(v); };
  }

 private:
  /// NaN if the curvature is not positive, or if the iteration does not converge.
  [[nodiscard]] Vector conjugate_gradients(double mu, const Vector& b) const {
    Vector x = Vector::Zero(b.size()), r = b, p = b, Ap;
    double rr = r.squaredNorm();
    const double enough = square(machine_eps) * rr;
    for (int k = 0; k < 20000 && rr > enough; ++k) {
      spend(Q_.nonZeros());
      multiply(p, Ap);
      Ap += mu * p;
      const double step = rr / p.dot(Ap);
      if (!(step > 0 && step < infinity)) break;
      x += step * p;
      r -= step * Ap;
      const double before = std::exchange(rr, r.squaredNorm());
      p = r + (rr / before) * p;
    }
    return rr <= enough ? x : Vector::Constant(b.size(), not_a_number);
  }

  SparseMatrix Q_;
  Eigen::PermutationMatrix<Eigen::Dynamic> order_;
  bool factorise_;
};

}  // namespace

std::unique_ptr<Reduced> reduce_fill(const SparseMatrix& Q) { return std::make_unique<Sparse>(Q); }

}  // namespace ravine::detail
