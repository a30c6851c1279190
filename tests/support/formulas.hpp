// Formulas for tests, and the parts of seeded generators of them.
#pragma once

#include "support/helpers.hpp"

namespace ravine::test {

/// Nothing is declared about it.
inline Problem plain_formula(const std::string& text, std::optional<Index> n = {},
                             const std::string& constraints = "") {
  Spec spec{"formula", {{"f", text}}};
  if (!constraints.empty()) spec.values.emplace_back("constraints", constraints);
  return problem_of(spec.text(), n);
}

/// A function file, beside which a.csv has the columns p and q.
inline Problem from_file(const std::string& text, const std::string& parameters = "",
                         std::optional<Index> n = {}) {
  const TemporaryFolder folder;
  folder.write("a.csv", "p;q\n1;2\n3;4,5\n");
  return problem_of(folder.write("f.toml", text) + parameters, n);
}

inline Vector subgradient_at(const Problem& problem, const Vector& x) {
  Vector g = Vector::Zero(x.size());
  problem.f(x, g);
  return g;
}

inline void require_hessian_of_differences(const Problem& problem, const Vector& x, const Vector& d) {
  const Vector above = subgradient_at(problem, x + d), below = subgradient_at(problem, x - d);
  Matrix H = Matrix::Zero(x.size(), x.size());
  problem.hessian(x, H);
  REQUIRE((above - below - 2 * H * d).norm() <= 1e-11 * (1 + above.norm() + H.norm()));
}

inline std::string one_of(Random& random, const std::vector<std::string>& choices) {
  return choices[random.below(std::ssize(choices))];
}

/// Fills each A in a pattern with a new part.
inline std::string filled(const std::string& pattern, const std::function<std::string()>& part) {
  std::string text;
  for (const char c : pattern) text += c == 'A' ? concat("(", part(), ")") : std::string(1, c);
  return text;
}

}  // namespace ravine::test
