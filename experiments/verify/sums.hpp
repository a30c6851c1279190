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

// The certificate must be in sparse form. A is lowered by the `charge`.

ExactSums exact_sums(const Certificate& certificate, double charge = 0);
/// Whether the claim holds once the weights are corrected, to as many digits as that takes. A correction must
/// leave each weight between 0 and twice its size, so it may double the charge. It is tried only for one
/// term, and for cuts that fit a dense matrix.
bool holds_with_other_weights(const Certificate& certificate, double charge);

}  // namespace ravine::detail
