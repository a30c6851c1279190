#include <algorithm>

#include <ravine/experiments/verify/evaluator.hpp>
#include <ravine/experiments/verify/form.hpp>
#include <ravine/solvers/problem/terms.hpp>

namespace ravine::detail {
namespace {

/// The weights of two terms may have sums that differ by this share, which is far more than their rounding.
constexpr double same_sum = 1e-12;

void require_vector(const Vector& vector, Index n, const auto&... label) {
  if (vector.size() != n)
    deny(label..., " has ", counted(vector.size(), "component"), ", but the function has n = ", n);
  if (!vector.allFinite()) deny(label..., " is not finite");
}

void make_sparse(Certificate& proof, Index n) {
  std::map<std::vector<double>, Index> places;
  for (const Certificate::Cut& dense : std::exchange(proof.cuts, {})) {
    Certificate::SparseCut& cut = proof.sparse_cuts.emplace_back(
        Certificate::SparseCut{.of = dense.of, .value = dense.value, .weight = dense.weight});
    require_vector(dense.x, n, "the point of cut ", proof.sparse_cuts.size());
    require_vector(dense.gradient, n, "the gradient of cut ", proof.sparse_cuts.size());
    for (Index i = 0; i < n; ++i) {
      if (dense.gradient[i] != 0) cut.indices.push_back(i);
      if (dense.gradient[i] != 0) cut.gradient.push_back(dense.gradient[i]);
    }
    if (dense.x.isZero(0)) continue;
    cut.point = places.try_emplace({dense.x.begin(), dense.x.end()}, std::ssize(proof.points)).first->second;
    if (cut.point == std::ssize(proof.points)) proof.points.push_back(dense.x);
  }
}

void require_cut(const Certificate& proof, const Certificate::SparseCut& cut, std::size_t number) {
  const std::vector<Index>& at = cut.indices;
  const bool rise = std::ranges::adjacent_find(at, std::greater_equal()) == at.end();
  if (at.size() != cut.gradient.size() || !rise ||
      (!at.empty() && (at[0] < 0 || at.back() >= proof.x.size())))
    deny("cut ", number,
         " needs an index for each entry of its gradient, and they must rise within 0 to n - 1");
  if (!Vector::Map(cut.gradient.data(), std::ssize(at)).allFinite())
    deny("the gradient of cut ", number, " is not finite");
  if (cut.point < -1 || cut.point >= std::ssize(proof.points))
    deny("cut ", number, " is from point ", cut.point, ", but there are ", proof.points.size(),
         ", counted from 0");
  if (const Index groups = count_groups(proof.terms, proof.group);
      cut.term < 0 || cut.term >= (cut.of == "f" ? groups : 1))
    deny("cut ", number, " is of term ", cut.term, ", but there are ", groups, ", counted from 0");
  if (!(cut.weight >= 0 && cut.weight < infinity))
    deny("the weight of cut ", number, " is ", cut.weight, ", and must be finite and not negative");
  if (cut.of == "f" && proof.claim != Certificate::Claim::optimal)
    deny("cut ", number, " is of f, which has no place in a claim of infeasibility");
}

void require_weights(const Problem& problem, const Certificate& proof) {
  // n + 1 cuts always suffice for one function. The limit keeps the comparison of all pairs short.
  const Index most_cuts = 4 * problem.n() + 2 * std::ssize(problem.constraints) + 1000;
  const Index groups = count_groups(proof.terms, proof.group);
  if (groups > std::ssize(proof.sparse_cuts) + 1) deny("there are fewer cuts than the ", groups, " terms");
  std::vector<double> sums(groups);
  std::map<std::string, Index> of_rows;
  std::vector<Index> of_terms(groups);
  for (const Certificate::SparseCut& cut : proof.sparse_cuts) {
    sums[cut.term] += cut.of == "f" ? cut.weight : 0;
    if (++(cut.of == "f" ? of_terms[cut.term] : of_rows[cut.of]) > most_cuts)
      deny("there are too many cuts of ", quote(cut.of), ", and the limit for this problem is ", most_cuts);
  }
  if (proof.claim == Certificate::Claim::optimal && sums[0] == 0) deny("no cut of f has a positive weight");
  for (Index k = 1; k < groups; ++k) {
    if (!(std::abs(sums[k] - sums[0]) <= same_sum * sums[0]))
      deny("the weights of term ", k, " sum to ", exact_text(sums[k]), ", and those of term 0 to ",
           exact_text(sums[0]));
  }
}

}  // namespace

Certificate in_sparse_form(const Problem& problem, Certificate proof) {
  const Index n = problem.n();
  require_vector(proof.x, n, "x");
  if (!std::isfinite(proof.f)) deny("f is not finite");
  if (!(proof.gap >= 0 && proof.gap < infinity)) deny("the gap must be finite and not negative");
  if (!(proof.radius >= 0 && proof.radius < infinity)) deny("the radius must be finite and not negative");
  if (proof.group < 1 || proof.group > proof.terms) deny("a group must have from 1 to all of the terms");
  if (proof.terms > 1 && !problem.terms)
    deny("the certificate is for a sum of ", proof.terms, " terms, but the function offers none");
  for (std::size_t k = 0; k < proof.points.size(); ++k) require_vector(proof.points[k], n, "point ", k);
  make_sparse(proof, n);
  for (std::size_t k = 0; k < proof.sparse_cuts.size(); ++k) require_cut(proof, proof.sparse_cuts[k], k + 1);
  require_weights(problem, proof);
  return proof;
}

}  // namespace ravine::detail
