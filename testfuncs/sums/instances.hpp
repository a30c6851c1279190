// The seeded data of the problems in @sums.
#pragma once

#include <ravine/solvers/problem.hpp>
#include <ravine/solvers/support/random.hpp>

namespace ravine::detail {

/// ‖x − y‖²/2 + Σ|xᵢ₊₁ − xᵢ|, for a staircase y with noise.
struct Denoising {
  Denoising(Index n, Random& random);
  [[nodiscard]] Problem problem() const;

  Vector y;
};

/// Σ max(0, 1 − aₖᵀx) + ‖x‖₁, for n/2 sparse examples aₖ that carry the signs of their labels.
struct Classifier {
  Classifier(Index n, Random& random);
  [[nodiscard]] Problem problem() const;

  RowMatrix examples;
};

/// Cover n items at the least cost, by fractions of 10n sets. The dual has a price for each item.
struct Covering {
  Covering(Index n, Random& random);
  [[nodiscard]] Problem problem() const;

  RowMatrix sets;  ///< a row for each, with a 1 for each of its items
  Vector costs;
};

/// Route 0.6n commodities at the least cost, over n arcs with capacities. The dual has a toll for each arc.
struct Flows {
  struct Link {
    Index from, to;
  };

  Flows(Index n, Random& random);
  [[nodiscard]] Problem problem() const;
  /// Calls visit(k, arcs) with a shortest path of each commodity k.
  void route(const Vector& lengths, const std::function<void(Index, const std::vector<Index>&)>& visit) const;

  Index nodes;
  std::vector<Link> arcs, commodities;  ///< the latter in the order of their sources
  Vector costs, capacities, demands;
};

/// A tour of n cities in a square. Held and Karp's dual has a price for each city's degree.
struct Tour {
  Tour(Index n, Random& random);
  [[nodiscard]] Problem problem() const;
  [[nodiscard]] double distance(Index i, Index j) const { return (cities.col(i) - cities.col(j)).norm(); }

  Eigen::Matrix2Xd cities;
};

/// Build n plants, each up to the size 1, before the demand and the shares of them that work are known. In
/// each scenario the cheapest plants then run first, and what they cannot give is bought.
struct TwoStage {
  static constexpr Index scenarios = 50;
  static constexpr double buying = 20;

  TwoStage(Index n, Random& random);
  [[nodiscard]] Problem problem() const;

  Vector building, running;  ///< the costs of a unit; the latter rise
  Matrix working;            ///< a column for each scenario
  Vector demands;
};

}  // namespace ravine::detail
