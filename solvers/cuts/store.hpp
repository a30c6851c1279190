// The cuts that a run holds, and their gradients in a dilated space.
#pragma once

#include <deque>

#include <ravine/solvers/cuts/least_distance.hpp>
#include <ravine/solvers/cuts/proof.hpp>
#include <ravine/solvers/problem/task.hpp>

namespace ravine::detail {

/// Cut i has column i of a matrix: Bᵀgᵢ/scaleᵢ in the task's variables, and under it −lift/scaleᵢ for a cut
/// of f and 0 for any other. Its memory follows the cuts that it holds, and B takes none while it is the
/// identity.
class CutStore {
 public:
  struct Cut : Plane {
    double scale = 0;  ///< ‖g‖; 0 marks a free place
    double slack = 0;  ///< how far it lies below f at the centre, or below 0 for a cut of a row
    int idle = 0;      ///< for how many solutions it has had no weight
    enum class Life {
      lasting,
      local,   ///< of a nonconvex f, made during the test for a local minimum
      centre,  ///< it goes when the centre moves
    } life = Life::lasting;
  };

  explicit CutStore(const Task& task);

  /// Each visits the cuts that are held.
  void for_each(const auto& visit) {
    for (Cut& cut : cuts_) {
      if (cut.scale > 0) visit(cut);
    }
  }
  void remove_if(const auto& goes) {
    for (Index i = 0; i < std::ssize(cuts_); ++i) {
      if (cuts_[i].scale > 0 && goes(cuts_[i])) remove(i);
    }
  }
  Cut& add(Plane plane);
  /// Removes the cuts that have been idle longest, until no more than this many are left.
  void trim(Index most);

  /// Bᵀg and Bz, with g in the problem's variables.
  [[nodiscard]] Vector transform(const Vector& g, bool clean = true) const;
  [[nodiscard]] Vector times(const Vector& z) const;
  void dilate(const Vector& xi, double alpha);
  void set_metric(Matrix B);
  /// Makes B diagonal, with the gradients of the cuts about equally large in every variable.
  void equilibrate();
  /// Computes the columns and their factorisations anew.
  void refresh();
  void set_lift(double lift);
  [[nodiscard]] double lift() const { return lift_; }

  /// The shortest z with (Bᵀgᵢ)ᵀz ≤ limit(cut i) for all cuts, if there is one. If `lifted`, z has one more
  /// component w, and the left side of each cut of f has the term −lift·w too.
  std::optional<Vector> solve(bool lifted, const std::function<double(const Cut&)>& limit);
  /// The cuts that have weight in the last solution, or in the proof that there was none.
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }

  /// Makes `solve` halt the run, as `iteration-limit`, past this much arithmetic or this many cuts.
  void limit_to(double work, Index cuts) {
    most_work_ = work;
    most_cuts_ = cuts;
  }
  /// Counts a try at a certificate from the terms: some 15 exact sums, and three factorisations.
  void charge_proof() {
    const auto count = static_cast<double>(terms_.size());
    work_ += count * static_cast<double>(task_.problem.n()) * (150 + 3 * count);
  }
  /// The arithmetic so far, in multiplications.
  [[nodiscard]] double work() const { return work_ + plain_.work() + lifted_.work(); }

 private:
  void remove(Index i);
  void fill(Index i);

  const Task& task_;
  Index size_;            ///< of z
  std::deque<Cut> cuts_;  ///< a deque, since terms point into it
  Matrix columns_, B_;
  double lift_ = 0;
  LeastDistance plain_, lifted_;
  std::vector<Term> terms_;
  Index dilations_ = 0;  ///< since the last refresh
  double work_ = 0, most_work_ = infinity;
  Index most_cuts_ = std::numeric_limits<Index>::max();
};

}  // namespace ravine::detail
