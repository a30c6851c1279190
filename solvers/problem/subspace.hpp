// The directions y in which linear equalities let a point move: Ay = 0.
#pragma once

#include <memory>

#include <ravine/solvers/problem/slope.hpp>

namespace ravine::detail {

/// They are y = Nz, where NNᵀ is the orthogonal projection onto them.
class Subspace {
 public:
  virtual ~Subspace() = default;

  /// The length of z.
  [[nodiscard]] virtual Index size() const = 0;
  /// Rows of A that imply all the others, and are independent as far as is known.
  [[nodiscard]] virtual std::vector<Index> independent() const = 0;
  /// y = Nz, and z = Nᵀy. The second spoils y.
  virtual void expand(const Vector& z, Vector& y) const = 0;
  virtual void reduce(Vector& y, Vector& z) const = 0;
  /// The shortest y with Ay = r.
  virtual void solve(const Vector& r, Vector& y) const = 0;
};

/// A vector this near to the span of the equalities' normals, relative to its length, lies in it.
/// Coefficients typed as decimals are each off by one rounding, and the factorisation adds a few.
inline constexpr double in_span = 64 * machine_eps;

/// N is an orthonormal basis. It takes the memory of Aᵀ, which is given.
std::unique_ptr<Subspace> dense_subspace(Matrix normals);
/// N is the projection itself. It takes memory in proportion to the entries of A.
std::unique_ptr<Subspace> sparse_subspace(const Slopes& A, Index n);

}  // namespace ravine::detail
