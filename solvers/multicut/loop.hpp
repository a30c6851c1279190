#pragma once

#include <ravine/solvers/multicut/steps.hpp>

namespace ravine::detail {

class Multicut {
 public:
  Multicut(Runner& run, Index most_groups) : run_(run), models_(run, most_groups) {}

  /// Whatever ends it, the result gets the weights and a way to go on.
  Claim minimise(const Vector& x);

 private:
  Claim descend(const Vector& x);
  std::optional<Claim> restore();
  std::optional<Claim> take(double promise);
  std::optional<Claim> conclude(double gap);
  std::optional<Claim> accept(Certificate proof);
  std::optional<Claim> restart();
  [[nodiscard]] double first_t() const;
  // Both evaluate, and return whether that gave a cut.
  bool probe(const Vector& slope, double gap);
  bool visit(const Vector& x);

  Runner& run_;
  const Task& task_ = run_.task();
  Models models_;
  const Sample& centre_ = models_.centre();
  ModelSteps steps_{task_, models_};
  double t_ = 0, most_t_ = infinity, best_at_restart_ = infinity;
  double working_t_ = 0;  ///< that of the last step that was not for the proof
  int failures_ = 0;      ///< of the proof, since the last step
};

}  // namespace ravine::detail
