// The steps that the models propose, within the bounds and the rows.
#pragma once

#include <ravine/solvers/multicut/master.hpp>
#include <ravine/solvers/multicut/models.hpp>
#include <ravine/solvers/problem/penalty.hpp>

namespace ravine::detail {

class ModelSteps {
 public:
  ModelSteps(const Task& task, Models& models);

  /// Solves the master problem, weighs the cuts and the limits, and returns the fall that it promises for F.
  double proximal(double t, double tolerance);
  /// The shortest step that meets the limits. Returns whether there is one.
  bool feasible();
  /// Corrects the weights of the last step. If that leaves only a slight slope, it weighs the cuts and the
  /// limits, and returns that slope.
  std::optional<Vector> cancel();

  /// Takes the units in which the weighted slopes are equally large in every variable.
  void equilibrate();

  /// Whether the master problem was solved. If not, rounding has had its way with the step.
  [[nodiscard]] bool solved() const { return solved_; }
  /// Where the step ends.
  [[nodiscard]] const Vector& y() const { return y_; }
  /// Of the models along the step.
  [[nodiscard]] double fall() const { return master_.fall(); }
  /// F − f.
  [[nodiscard]] double penalty(const Sample& at) const { return at.feasible ? 0 : penalty_.value(at); }
  [[nodiscard]] const Vector& units() const { return units_; }
  /// All the cuts and the limits, with the weights that they were given last.
  [[nodiscard]] Combination combination() const;

 private:
  void pose(bool with_f);

  const Task& task_;
  Models& models_;
  std::vector<std::pair<Part, bool>>
      limits_;  ///< the bounds and the linear rows, each with whether it is an equality
  Vector units_, y_;
  bool solved_ = false;
  Master master_{units_};
  Penalty penalty_{task_.rows};
};

}  // namespace ravine::detail
