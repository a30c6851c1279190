#include <ravine/solvers/bundle/conclusion.hpp>
#include <ravine/solvers/cuts/proof.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

std::string point_text(const Vector& x) {
  constexpr Index most_shown = 50;
  std::vector<std::string> parts;
  for (const double component : x.head(std::min(x.size(), most_shown)))
    parts.push_back(exact_text(component));
  if (x.size() > most_shown) parts.emplace_back("...");
  return concat("(", join(parts, ", "), ")");
}

}  // namespace

Conclusion certified(Certificate certificate, const Problem& problem) {
  const bool optimal = certificate.claim == Certificate::Claim::optimal;
  // Six digits could round the radius up.
  const std::string radius = rounded_text(0.9 * certificate.radius, 2);
  const std::string shown =
      optimal ? concat("no ", problem.constraints.empty() ? "" : "feasible ", "point within ", radius,
                       " of x is more than ", certificate.gap, " lower")
              : concat("no point within ", radius, " of the last one meets the constraints");
  std::string message = is_proof(certificate, problem)
                            ? "proved: " + shown
                            : concat("the cuts cancel to rounding, and ", shown,
                                     ", but that is too short a radius to call a proof");
  return {optimal ? Conclusion::Kind::optimal : Conclusion::Kind::infeasible, std::move(message),
          std::move(certificate)};
}

Conclusion contradicted(const Plane& above, const Plane& below, const Rows& rows) {
  const std::string name = above.side == Plane::of_f ? "f" : rows.name(above.side);
  return {Conclusion::Kind::contradiction,
          concat("nothing is proved, since ", name,
                 " is not convex, or its subgradient is wrong, or its values are noisy: its cut at ",
                 point_text(above.x), " lies ", above.at(below.x) - below.value, " above its value at ",
                 point_text(below.x))};
}

void enter(const Conclusion& finding, const Task& task, Result& result) {
  using Kind = Conclusion::Kind;
  const Kind kind = finding.kind;
  const bool proved = finding.certificate && is_proof(*finding.certificate, task.problem);
  const bool refuted = kind == Kind::lower || kind == Kind::unbounded || kind == Kind::contradiction;
  const bool passed = kind == Kind::level || (kind == Kind::none_feasible && !task.rows.convex());
  result.check = proved    ? CheckStatus::proved
                 : refuted ? CheckStatus::refuted
                 : passed  ? CheckStatus::passed
                           : CheckStatus::undecided;
  if (proved) result.certificate = finding.certificate;
}

}  // namespace ravine::detail
