// A square matrix A + PQᵀ. Rank-one updates are held back in P and Q and applied together, so that most
// products only read A.
#pragma once

#include <ravine/solvers/kernels/pass.hpp>
#include <ravine/solvers/types.hpp>

namespace ravine::detail {

/// Vectors have `rows()` components. The results are the same to the bit for any number of threads.
class LazyMatrix {
 public:
  /// Zero. Of a symmetric one, only the 8×8 blocks on and below the diagonal are kept up to date.
  LazyMatrix(Index n, bool symmetric, int threads = 1);

  [[nodiscard]] Index rows() const { return A_.rows(); }
  /// A, once the updates are applied.
  Matrix& settled();
  /// A as it stands, without the updates that are held back.
  [[nodiscard]] Matrix& stored() { return A_; }
  void clear();

  /// Adds (a·p)(b·q)ᵀ.
  void add(double a, const double* p, double b, const double* q);
  /// Has the next product apply what is held back.
  void settle_soon() { due_ = true; }

  /// u = Mᵀg and w = Mu.
  void multiply_both(const double* g, double* u, double* w);
  /// w = Mg, for a symmetric M.
  void multiply(const double* g, double* w);
  /// Column j, from the first row still in use.
  void column(Index j, Vector& out) const;
  /// From now on, the blocks of rows and columns that lie wholly before j are left alone.
  void retire_before(Index j) { first_ = j - j % row_block; }

 private:
  [[nodiscard]] Block block(Matrix& M) const {
    return Block{M.data(), rows(), M.cols(), rows()}.part(first_, 0, M.cols());
  }
  /// Calls `work(columns, first column, share of w)` for each strip of columns, with the updates applied if
  /// they are due.
  void sweep(double* w, const auto& work);

  bool symmetric_;
  int threads_;
  Matrix A_, P_, Q_;
  Matrix shares_;  ///< each strip's part of a product
  Index held_ = 0, first_ = 0;
  bool due_ = false, backwards_ = false;
};

}  // namespace ravine::detail
