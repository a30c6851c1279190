#include <utility>

#include <Eigen/SparseCholesky>

#include <ravine/solvers/kernels/sparse.hpp>
#include <ravine/solvers/support/numbers.hpp>

namespace ravine::detail {

Ordering reorder(SparseMatrix& Q) {
  SparseMatrix whole(Q.rows(), Q.rows());  // the ordering needs every diagonal entry to be stored
  whole.setIdentity();
  whole = Q + 0 * whole;
  Ordering order;
  Eigen::AMDOrdering<int>()(whole, order);
  Q = order.transpose() * whole * order;
  return order;
}

// Row k of the factor holds the paths from the entries of row k of Q up the elimination tree.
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

LinearMap sparse_inverse(const SparseMatrix& Q, double shift) {
  const auto factor =
      std::make_shared<Eigen::SimplicialLLT<SparseMatrix, Eigen::Upper, Eigen::NaturalOrdering<int>>>();
  factor->setShift(shift).compute(Q);
  if (factor->info() != Eigen::Success) return {};
  return [factor](const Vector& v) -> Vector { return factor->solve(v); };
}

Vector conjugate_gradients(const LinearMap& Q, const Vector& b, double share) {
  Vector x = Vector::Zero(b.size()), r = b, p = b;
  double rr = r.squaredNorm();
  const double enough = square(share) * rr;
  for (int k = 0; k < 20000 && rr > enough; ++k) {
    const Vector Qp = Q(p);
    const double step = rr / p.dot(Qp);
    if (!(step > 0 && step < infinity)) break;
    x += step * p;
    r -= step * Qp;
    const double before = std::exchange(rr, r.squaredNorm());
    p = r + (rr / before) * p;
  }
  return rr <= enough ? x : Vector::Constant(b.size(), not_a_number);
}

}  // namespace ravine::detail
