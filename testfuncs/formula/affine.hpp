// The coefficients of formulas that are affine in x.
#pragma once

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

/// Each of the `count` elements of an affine program's result. The time and memory follow the size of the
/// program, and not count·n.
std::vector<Affine> coefficients(const Program& program, Index count);

}  // namespace ravine::detail
