// The coefficients of formulas that are affine in x.
#pragma once

#include <optional>

#include <ravine/testfuncs/formula/program.hpp>

namespace ravine::detail {

/// constant + Σ coefficient·x[index].
struct Affine {
  struct Term {
    int index;
    double coefficient;

    bool operator==(const Term&) const = default;
  };

  double constant = 0;
  std::vector<Term> terms{};  ///< by rising index, and without zeros
};

/// Each of an affine program's results. The time and memory follow the size of the program and of its
/// matrices, and not results·n. There are none if that is too large.
std::optional<std::vector<Affine>> coefficients(const Program& program);

}  // namespace ravine::detail
