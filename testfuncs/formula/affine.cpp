// Every element of a program is used once, so it serves exactly one element of the result. One reverse sweep
// that hands down that owner, together with the derivative, therefore finds the coefficients of them all.
#include <algorithm>
#include <utility>

#include <ravine/testfuncs/formula/affine.hpp>

namespace ravine::detail {
namespace {

void collect(std::vector<Affine::Term>& terms) {
  std::ranges::stable_sort(terms, {}, &Affine::Term::index);
  for (std::size_t k = 1; k < terms.size(); ++k) {
    if (terms[k].index == terms[k - 1].index)
      terms[k].coefficient += std::exchange(terms[k - 1].coefficient, 0);
  }
  std::erase_if(terms, [](const Affine::Term& term) { return term.coefficient == 0; });
}

}  // namespace

std::vector<Affine> coefficients(const Program& program, Index count) {
  std::vector<double> values = program.elements;
  const std::vector<double> origin(program.n);
  for (const Instruction& step : program.instructions) step.run(origin.data(), values.data());

  struct Share {
    Index owner;
    double derivative;
  };
  std::vector<Share> shares(values.size());
  std::vector<Affine> all(count);
  for (Index k = 0; k < count; ++k) {
    shares[program.result + k] = {k, 1};
    all[k].constant = values[program.result + k];
  }
  // An affine program has no `pick`, which serves only products and extremes over a range.
  for (auto step = program.instructions.end(); step != program.instructions.begin();) {
    --step;
    for (Index k = 0; k < step->size; ++k) {
      const auto [owner, derivative] = shares[step->out + k];
      if (step->kind == Instruction::Kind::load) {
        all[owner].terms.push_back({step->index[k], derivative});
      } else if (step->kind == Instruction::Kind::sum) {
        for (Index i = step->index[k]; i < step->index[k + 1]; ++i) shares[step->a + i] = {owner, derivative};
      } else {
        const Local by = local(step->op, values[step->a + k], values[step->b + k]);
        if (step->a_varies) shares[step->a + k] = {owner, derivative * by.a};
        if (step->b_varies) shares[step->b + k] = {owner, derivative * by.b};
      }
    }
  }
  for (Affine& affine : all) collect(affine.terms);
  return all;
}

}  // namespace ravine::detail
