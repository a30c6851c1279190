#include <ravine/solvers/multicut/steps.hpp>

namespace ravine::detail {

using Of = Part::Of;

ModelSteps::ModelSteps(const Task& task, Models& models)
    : task_(task),
      models_(models),
      units_((task.variables.units().array() > 0).select(task.variables.units(), 1)) {
  for (Index j = 0; j < task.rows.size(); ++j) {
    const Side& side = task.rows[j];
    if (side.linear && !side.mirror && (side.equality || !task.settled[j]))
      limits_.emplace_back(Part{Of::side, j, task.rows.slope(j), -side.sign * side.limit}, side.equality);
  }
  const Box& box = task.box;
  for (Index i = 0; i < box.lower.size(); ++i) {
    if (box.upper[i] < infinity && (box.fixes(i) || !task.pinned[i]))
      limits_.emplace_back(Part{Of::bound, i, Slope::axis(i), -box.upper[i]}, box.fixes(i));
    if (box.lower[i] > -infinity && !box.fixes(i) && !task.pinned[i])
      limits_.emplace_back(Part{Of::bound, i, Slope::axis(i, -1), box.lower[i]}, false);
  }
}

void ModelSteps::pose(bool with_f) {
  const Sample& centre = models_.centre();
  MasterRows& planes = master_.planes;
  planes.clear();
  std::vector<Part*> parts;
  std::vector<double> slacks;
  std::vector<TermCut>& cuts = models_.cuts();
  for (auto cut = cuts.begin(); cut != cuts.end(); ++cut) {
    if (cut->of == Of::f && !with_f) continue;
    slacks.push_back(models_.slack(*parts.emplace_back(&*cut)));
    if (cut + 1 != cuts.end() && same_function(cut[0], cut[1])) continue;
    planes.add(cut->of == Of::f ? MasterRows::Kind::term : MasterRows::Kind::limit, parts, slacks);
    parts.clear();
    slacks.clear();
  }
  for (auto& [limit, equality] : limits_) {
    const double slack = equality ? (centre.feasible ? 0 : -limit.at(centre.x)) : models_.slack(limit);
    planes.add(equality ? MasterRows::Kind::equality : MasterRows::Kind::limit, std::array{&limit},
               std::array{slack});
  }
  master_.prepare();
}

double ModelSteps::proximal(double t, double tolerance) {
  pose(true);
  // A step that breaks a feasibility cut would get no value.
  solved_ = master_.solve(t, tolerance, models_.cuts().back().of == Of::domain);
  master_.hand_over();
  Vector multipliers = Vector::Zero(task_.rows.size());
  for (const Part* part : master_.planes.parts) {
    if (part->of != Of::side) continue;
    multipliers.segment(part->index, task_.rows[part->index].equality ? 2 : 1).array() +=
        std::abs(part->weight);
  }
  penalty_.weights = (penalty_.weights / 2).cwiseMax(2 * multipliers);
  task_.advance(models_.centre().x, 1, master_.d(), y_);
  return y_.allFinite() ? fall() + penalty(models_.centre()) : not_a_number;
}

bool ModelSteps::feasible() {
  pose(false);
  const bool solved = master_.solve(1, 0, true);
  task_.advance(models_.centre().x, 1, master_.d(), y_);
  return solved;
}

std::optional<Vector> ModelSteps::cancel() {
  // The normal matrix has the squares of the slopes. So one that is below this share of the others is lost in
  // it.
  constexpr double slight = 1e-6;
  Vector slope;
  if (!(master_.cancel(slope) < slight)) return std::nullopt;
  master_.hand_over();
  return slope;
}

void ModelSteps::equilibrate() {
  Vector sizes = Vector::Zero(units_.size());
  for (const Part& part : combination()) {
    if (part.of != Of::bound)
      part.slope.for_each([&](Index i, double a) { sizes[i] += std::abs(part.weight * a); });
  }
  const double largest = sizes.maxCoeff();
  if (std::isnormal(largest))
    units_ = (sizes.array() > 0).select(largest / sizes.array().max(largest * 1e-12), 1);
}

Combination ModelSteps::combination() const {
  Combination parts;
  parts.reserve(models_.cuts().size() + limits_.size());
  parts.assign(models_.cuts().begin(), models_.cuts().end());
  for (const auto& limit : limits_) parts.push_back(limit.first);
  return parts;
}

}  // namespace ravine::detail
