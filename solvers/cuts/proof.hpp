// From weighted cuts to a certificate that holds in exact arithmetic.
#pragma once

#include <ravine/solvers/certificate.hpp>
#include <ravine/solvers/cuts/plane.hpp>
#include <ravine/solvers/problem/point.hpp>
#include <ravine/solvers/problem/task.hpp>

namespace ravine::detail {

struct Term {
  const Plane* plane;
  double weight;
};

/// How ĝ is held against the rounding of its terms. In a norm, variables with large units can hide a slope in
/// the others.
enum class Cancelling { by_component, in_norm };

/// Improves the weights and adds the cuts of the equalities, so that the gradients cancel as far as they can.
/// There is a result if they cancel to rounding, or as good as, and the claim holds within some radius.
std::optional<Certificate> prove_optimal(const Task& task, std::vector<Term> terms, const Point& answer,
                                         double gap, Cancelling judged);
std::optional<Certificate> prove_infeasible(const Task& task, std::vector<Term> terms, const Vector& x);

/// Any point has a certificate for a tiny radius. To be called a proof, it must reach to 1 and back to the
/// start.
bool is_proof(const Certificate& certificate, const Problem& problem);

}  // namespace ravine::detail
