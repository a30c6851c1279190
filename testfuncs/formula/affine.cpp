// One reverse sweep finds the coefficients of all results at once. Each element has a list of the results
// that it serves, with their derivatives by it.
#include <algorithm>
#include <utility>

#include <ravine/testfuncs/formula/affine.hpp>

namespace ravine::detail {
namespace {

using Terms = std::vector<Affine::Term>;

void collect(Terms& terms) {
  if (terms.size() > 1) std::ranges::stable_sort(terms, {}, &Affine::Term::index);
  for (std::size_t k = 1; k < terms.size(); ++k) {
    if (terms[k].index == terms[k - 1].index)
      terms[k].coefficient += std::exchange(terms[k - 1].coefficient, 0);
  }
  std::erase_if(terms, [](const Affine::Term& term) { return term.coefficient == 0; });
}

/// The lists, linked within one pool. The index of a term is that of a result.
class Shares {
 public:
  explicit Shares(std::size_t elements) : heads_(elements, -1) {}

  void add(Index element, const Terms& terms, double factor) {
    if (factor == 0) return;
    for (const auto& [owner, derivative] : terms) {
      const int next = std::exchange(heads_[element], static_cast<int>(pool_.size()));
      pool_.push_back({owner, next, factor * derivative});
    }
  }
  void read(Index element, Terms& terms) const {
    terms.clear();
    for (int k = heads_[element]; k >= 0; k = pool_[k].next)
      terms.push_back({pool_[k].owner, pool_[k].derivative});
    collect(terms);
  }
  [[nodiscard]] bool overflows() const { return std::ssize(pool_) > largest_program; }

 private:
  struct Link {
    int owner, next;
    double derivative;
  };

  std::vector<int> heads_;
  std::vector<Link> pool_;
};

}  // namespace

std::optional<std::vector<Affine>> coefficients(const Program& program) {
  const std::vector<double> values = program.run(Vector::Zero(program.n));
  Shares shares(values.size());
  std::vector<Affine> all(program.results);
  Terms terms;
  for (int k = 0; k < program.results; ++k) {
    terms = {{k, 1}};
    shares.add(program.result + k, terms, 1);
    all[k].constant = values[program.result + k];
  }
  for (auto step = program.instructions.end(); step != program.instructions.begin();) {
    --step;
    for (Index k = 0; k < step->size; ++k) {
      if (shares.overflows()) return std::nullopt;
      shares.read(step->out + k, terms);
      if (step->kind == Instruction::Kind::load) {
        for (const auto& [owner, derivative] : terms)
          all[owner].terms.push_back({step->index[k], derivative});
      } else if (step->kind == Instruction::Kind::map) {
        const Local by = local(step->op, values[step->a + k], values[step->b + k]);
        if (step->a_varies) shares.add(step->a + k, terms, by.a);
        if (step->b_varies) shares.add(step->b + k, terms, by.b);
      } else if (!terms.empty()) {
        step->for_each_term(k, [&](Index element, double factor) { shares.add(element, terms, factor); });
      }
    }
  }
  for (Affine& affine : all) collect(affine.terms);
  return all;
}

}  // namespace ravine::detail
