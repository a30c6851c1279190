// The sums that fit data.
#include <ravine/testfuncs/core/sum.hpp>
#include <ravine/testfuncs/sums/instances.hpp>

namespace ravine::detail {

Denoising::Denoising(Index n, Random& random) : y(0.3 * random.normal(n)) {
  const Index stair = std::clamp<Index>(n / 5, 1, 100);
  for (Index first = 0; first < n; first += stair)
    y.segment(first, std::min(stair, n - first)).array() += random.normal(1)[0];
}

Problem Denoising::problem() const {
  return written_sum(y, 2 * y.size() - 1, [y = y](const Vector& x, auto& out) {
    for (Index i = 0; i < x.size(); ++i) {
      out.slope(i, x[i] - y[i]);
      out.value(square(x[i] - y[i]) / 2);
    }
    for (Index i = 0; i + 1 < x.size(); ++i) {
      const double jump = x[i + 1] - x[i];
      out.slope(i, -sign(jump));
      out.slope(i + 1, sign(jump));
      out.value(std::abs(jump));
    }
  });
}

Classifier::Classifier(Index n, Random& random) : examples((n + 1) / 2, n) {
  constexpr int features = 10;
  Vector truth = random.normal(n);
  for (double& coefficient : truth) coefficient *= random.below(10) == 0 ? 1 : 0;
  Vector labels(examples.rows());
  for (TermWriter out{labels, examples}; out.k < labels.size();) {
    double score = random.normal(1)[0] / 10;
    for (const double entry : random.normal(features)) {
      const Index i = random.below(n);
      out.slope(i, entry);
      score += entry * truth[i];
    }
    out.value(sign(score));
  }
  examples.finalize();
  examples = RowMatrix(labels.asDiagonal() * examples);
}

Problem Classifier::problem() const {
  const auto A = std::make_shared<const RowMatrix>(examples);
  return written_sum(Vector::Zero(A->cols()), A->rows() + A->cols(), [A](const Vector& x, auto& out) {
    for (Index k = 0; k < A->rows(); ++k) {
      const double shortfall = 1 - A->row(k).dot(x);
      for (RowMatrix::InnerIterator entry(*A, k); entry && shortfall > 0; ++entry)
        out.slope(entry.col(), -entry.value());
      out.value(std::max(shortfall, 0.0));
    }
    for (Index i = 0; i < x.size(); ++i) {
      out.slope(i, sign(x[i]));
      out.value(std::abs(x[i]));
    }
  });
}

}  // namespace ravine::detail
