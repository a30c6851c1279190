// From weighted limits to a certificate that holds in exact arithmetic.
#pragma once

#include <ravine/solvers/cuts/limit.hpp>
#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// Improves the weights and adds the equalities, so that the gradients cancel as far as they can, and
/// completes the claim with its cuts and its radius. There is a result if they cancel to rounding in each
/// variable, or as good as, and if the claim then holds for a move of 1 in each variable, and for one back to
/// the start.
std::optional<Certificate> prove(const Task& task, std::vector<Weighted> weights, const Certificate& claim);

/// How a certificate names a side of the member of Problem::constraints at this place.
inline std::string cut_name(std::size_t source, bool from_below) {
  return concat("constraint ", source + 1, from_below ? " from below" : "");
}

/// Any point has a certificate for a tiny radius. To be called a proof, it must reach to 1 and back to the
/// start.
bool is_proof(const Certificate& certificate, const Problem& problem);

/// The claim `certified` or `infeasible`, with a message that says what the certificate shows.
Claim certified(Certificate certificate, const Problem& problem);
/// The claim that cuts which contradict each other allow.
Claim contradicted(const std::string& how);

}  // namespace ravine::detail
