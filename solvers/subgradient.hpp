// Methods that step along a transformed subgradient, with no line search. See docs/methods.md.
#pragma once

#include <ravine/solvers/options.hpp>
#include <ravine/solvers/problem.hpp>
#include <ravine/solvers/result.hpp>

namespace ravine {

struct SdgOptions {
  enum class Step {
    constant,  ///< h
    polyak,    ///< γ(f − f*)/‖Bᵀg‖, which needs f*
    estimate,  ///< the same with an estimate of f*, made during the run
  };

  double alpha = 2;
  Step step = Step::constant;
  double h = 1;  ///< with `estimate`, the length of the first step
  double gamma = 1;
};

/// Space dilation along the subgradient. With `estimate`, Result::details holds the last `estimate`.
Result sdg(const Problem& problem, const Options& options = {}, const SdgOptions& settings = {});

struct SubgradientOptions {
  double h = 1;      ///< without f*, step k has the length h/√k
  double gamma = 1;  ///< with f*, the step is γ(f − f*)/‖g‖
};

/// The plain subgradient method, as a baseline.
Result subgradient(const Problem& problem, const Options& options = {},
                   const SubgradientOptions& settings = {});

struct Amsg2pOptions {
  double gamma = 1;  ///< 2 suits quadratics
};

/// Stetsyuk's Polyak-step method with a one-rank transformation of space. It needs f*.
Result amsg2p(const Problem& problem, const Options& options = {}, const Amsg2pOptions& settings = {});

}  // namespace ravine
