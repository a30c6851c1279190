// A weighted sum of inequalities, and what follows from it: a certificate, multipliers and an aggregate.
#pragma once

#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// The plane value + slopeᵀ(y − x), which lies below a term of f, or is at most 0 on the feasible set.
struct Part {
  enum class Of { f, side, bound, domain };

  [[nodiscard]] double at(const Vector& y) const {
    double rise = 0;
    slope.for_each([&](Index i, double a) { rise += a * (x != nullptr ? y[i] - (*x)[i] : y[i]); });
    return value + rise;
  }
  [[nodiscard]] bool is_kept() const { return x != nullptr && evaluation <= 0; }

  Of of;
  Index index;  ///< of the group of terms, the side or the variable
  Slope slope;
  double value;
  const Vector* x = nullptr;  ///< null for a bound or a linear row, which is exact and has its value at 0
  Count evaluation = 0;
  double rounding = 0;  ///< the error to be expected in the value
  double weight = 0;    ///< it may be negative for an equality
};

inline bool same_function(const Part& a, const Part& b) { return a.of == b.of && a.index == b.index; }

/// The cuts of a group of terms follow each other. Its weights have the sum S of the first group's, but for
/// rounding, and its heaviest cut is taken to make up the difference.
using Combination = std::vector<Part>;

/// Completes a claim with its cuts and its radius. There is a result if the slopes cancel to rounding in each
/// variable, or as good as, and if the claim then holds for a move of 1 in each variable, and for one back to
/// the start.
std::optional<Certificate> certify(const Task& task, const Combination& parts, Certificate claim);

/// Sets the result's multipliers, from weights whose sums are 1.
void report_multipliers(Runner& run, const Combination& parts);
/// Sets those, the weights of the terms, and the aggregate at the answer x, whose value is f.
void report_weights(Runner& run, const Combination& parts, Index group, const Vector& x, double f);

/// How a certificate names a side of the member of Problem::constraints at this place.
inline std::string cut_name(std::size_t source, bool from_below) {
  return concat("constraint ", source + 1, from_below ? " from below" : "");
}

/// Any point has a certificate for a tiny radius. To be called a proof, it must reach to 1 and back to the
/// start.
bool is_proof(const Certificate& certificate, const Problem& problem);

/// The claim `certified` or `infeasible`, with a message that says what the certificate shows.
Claim certified(Certificate certificate, const Problem& problem);
/// The claim that cuts which contradict each other allow, and its words for a cut at x that lies this far
/// above the value at y.
Claim contradicted(const std::string& how);
std::string contradiction_text(const std::string& function, const Vector& x, const Vector& y, double excess);

}  // namespace ravine::detail
