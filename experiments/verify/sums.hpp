// The inequality of a certificate, decided without rounding.
#pragma once

#include <ravine/solvers/certificate.hpp>

namespace ravine::detail {

struct ExactSums {
  bool holds;
  /// For messages, and so rounded: the bound on f that the cuts give at x itself, A/S, or A in a claim of
  /// infeasibility; and the radius up to which the claim is true, which is negative if there is none.
  double bound_at_x, largest_radius;
};

/// All numbers must be finite, and all vectors of one length. In a claim of optimality, some cut of f must
/// have a positive weight.
ExactSums exact_sums(const Certificate& certificate);

}  // namespace ravine::detail
