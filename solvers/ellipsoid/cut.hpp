// The cutting plane at a point: from f, from a violated constraint, or from a saddle function.
#pragma once

#include <ravine/solvers/core/runner.hpp>

namespace ravine::detail {

/// Every point y worth keeping has gᵀ(y − x) ≤ −excess.
struct Cut {
  enum class Kind {
    objective,   ///< x is feasible, and g is a subgradient of f there
    constraint,  ///< g is a subgradient of a violated constraint
    borrowed,    ///< f is not finite at x, and g comes from a point nearby
    none,        ///< no finite cut was found
  };

  Kind kind;
  double value;     ///< of f, or of the constraint
  double excess;    ///< value − best f, or the violation; 0 for a saddle function
  double rounding;  ///< the error to be expected in the value
};

class CutFinder {
 public:
  explicit CutFinder(Runner& run)
      : run_(run), g_(run.problem().n()), trial_(g_.size()), anchor_(run.problem().x0) {}

  Cut at(const Vector& x);
  [[nodiscard]] const Vector& g() const { return g_; }

 private:
  Cut evaluate(const Vector& x);
  Cut borrow(const Vector& x);

  Runner& run_;
  Vector g_, trial_;
  Vector anchor_;  ///< a point where the problem is finite, to step back to
};

}  // namespace ravine::detail
