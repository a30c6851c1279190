// What a warm start keeps of a run: its cuts, its step size and its metric.
#pragma once

#include <ravine/solvers/cuts/combination.hpp>

namespace ravine::detail {

/// A point, with the slopes of the cuts that were taken there.
struct Site {
  Vector x;
  Slopes slopes{};
};

/// A cut that keeps its site alive.
struct TermCut : Part {
  std::shared_ptr<const Site> site;
  int idle = 0;  ///< for how many steps it has had next to no weight
};

/// Sets Result::memory. Only the cuts of f and the feasibility cuts are kept, since the rows may change.
void remember(Runner& run, const Combination& cuts, Index group, double t, const Vector& metric = {});

class Memory {
 public:
  /// That of the run's warm start, less the cuts that the user drops. Throws InputError if it does not fit.
  explicit Memory(Runner& run);

  /// Gives up the cuts, if they belong to groups of this size. Call it after the run's first evaluation.
  std::vector<TermCut> take_cuts(Index group);
  /// Before a proof rests on kept cuts, f is evaluated again at the point that has most weight, and at that
  /// of the heaviest feasibility cut. `learn` is told of each, and gives the values of the groups. Returns
  /// false if f has changed, unless the user has said which cuts to keep.
  bool audit(const Combination& proof, const std::function<Vector(const Sample&)>& learn);
  /// Tells the user that this kept cut lies above a new value, and that all kept cuts go.
  void report_contradiction(const Part& cut, double excess);

  double t = 0;
  Vector metric;

 private:
  /// The evaluation and the point, within the bounds, at which the kept cuts of this kind have most weight.
  [[nodiscard]] std::pair<Count, Vector> heaviest(const Combination& proof, Part::Of of) const;

  Runner& run_;
  Index terms_ = 1, group_ = 1;
  std::vector<TermCut> cuts_;
  bool audited_ = false;
};

}  // namespace ravine::detail
