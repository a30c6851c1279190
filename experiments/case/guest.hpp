// A solver that is not ravine's, within a run. It asks for points, and has a word on how it ended.
#pragma once

#include <ravine/solvers/run/plan.hpp>

namespace ravine::detail {

/// The key of Result::details that marks a run whose guest claimed success, whatever the check made of it.
inline constexpr const char* program_converged_detail = "program_converged";

class Guest {
 public:
  /// Evaluates the start.
  explicit Guest(Runner& run);

  /// Evaluates a point. The first one after `end_iteration` begins an iteration.
  void visit(const Vector& x);
  void end_iteration() { moved_ = false; }
  /// `who` is the guest as a message names it, and `said` is its own message.
  Claim leave(std::string_view who, bool converged, const std::string& said);

  /// Of the point visited last.
  [[nodiscard]] double f() const { return f_; }
  [[nodiscard]] const Vector& g() const { return g_; }
  [[nodiscard]] double row_value(Index row) const { return run_.here().c[sides_[row]]; }
  [[nodiscard]] Vector row_gradient(Index row) const {
    return run_.task().rows.slope(sides_[row], run_.here()).dense(run_.here().x.size());
  }

  [[nodiscard]] const Vector& start() const { return run_.problem().x0; }
  /// In the problem's own variables.
  [[nodiscard]] const Box& bounds() const { return run_.task().box; }
  /// The rows are the equalities c(x) = 0, and then the inequalities c(x) ≤ 0.
  [[nodiscard]] Index rows() const { return std::ssize(sides_); }
  [[nodiscard]] Index equalities() const {
    return std::ranges::count_if(sides_, [&](Index j) { return run_.task().rows[j].equality; });
  }

 private:
  Runner& run_;
  std::vector<Index> sides_;
  Vector g_;
  double f_;
  bool moved_ = false, first_ = true;
};

/// Runs `work` as a method. A guest that takes no constraints gets variables in which the linear equalities
/// hold.
Result run_guest(const Problem& problem, const Options& options, bool takes_constraints,
                 const std::function<Claim(Runner&, Guest&)>& work);

}  // namespace ravine::detail
