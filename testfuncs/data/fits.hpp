// A linear fit to data that has been read.
#pragma once

#include <ravine/solvers/problem.hpp>
#include <ravine/testfuncs/data/design.hpp>

namespace ravine::detail {

/// A sum with a slope for each sign of the residual, or the largest residual.
struct Loss {
  bool largest = false;
  double above = 1, below = 1;  ///< for a response above the fit, and for one below it
};

/// The path of the data is for errors.
Problem linear_fit(const Loss& loss, Design design, const std::string& path);

}  // namespace ravine::detail
