// The two quadratics of the ball paper. It gives their eigenvalues; the rest is inferred
// (docs/reproduction.md).
#pragma once

#include <ravine/solvers/quadratic.hpp>

namespace ravine::detail {

struct BallGroup {
  QuadraticModel model;
  StepOptions settings;       ///< what the paper's tables were made with
  std::vector<double> radii;  ///< δ₁ to δ₂₄
};

Matrix ball_matrix(int group, Index n);
BallGroup ball_group(int group, Index n);

}  // namespace ravine::detail
