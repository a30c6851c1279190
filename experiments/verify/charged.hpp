#pragma once

#include <ravine/experiments/verify.hpp>

namespace ravine::detail {

/// For a claim that holds: what the cuts were charged for the rounding of their own values, and the gap that
/// is proved. That is the certificate's own, unless it has no room for the charge.
struct ChargedVerification : Verification {
  double charge = 0, gap = 0;
  double radius = 0;  ///< the certificate's own, unless a new run had to take the place of its cuts
};

/// `verify`, with those figures.
ChargedVerification verify_with_charge(const Problem& problem, const Certificate& certificate,
                                       const Options& options);

}  // namespace ravine::detail
