// From the weights of a subproblem to a combination whose slopes cancel.
#pragma once

#include <ravine/solvers/cuts/limit.hpp>

namespace ravine::detail {

/// Makes the weights of f sum to 1, and adds the equalities with the weights that cancel the most.
Combination combine(const Task& task, std::vector<Weighted> weights);

/// Improves the weights so that the slopes cancel as far as they can, and then tries to `certify` the claim.
/// If that succeeds, the weights are those of the certificate.
std::optional<Certificate> prove(const Task& task, std::vector<Weighted>& weights, const Certificate& claim);

}  // namespace ravine::detail
