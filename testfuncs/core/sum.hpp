// A sum that is written once, and serves both as f and as its terms.
//
// write(x, out) goes through the terms. For each it calls out.slope(i, a) for the entries of its subgradient,
// which may repeat, and then out.value(v).
#pragma once

#include <algorithm>

#include <ravine/solvers/problem.hpp>
#include <ravine/solvers/support/accurate_sum.hpp>

namespace ravine::detail {

struct SumWriter {
  void slope(Index i, double a) { g[i] += a; }
  void value(double v) { sum.add(1, v); }

  Vector& g;
  AccurateSum sum{};
};

struct TermWriter {
  void slope(Index i, double a) { entries.emplace_back(i, a); }
  void value(double v) {
    std::ranges::sort(entries);
    slopes.startVec(k);
    double* last = nullptr;
    for (std::size_t e = 0; e < entries.size(); ++e) {
      if (e == 0 || entries[e].first != entries[e - 1].first) last = &slopes.insertBack(k, entries[e].first);
      *last += entries[e].second;
    }
    entries.clear();
    values[k++] = v;
  }

  Vector& values;
  RowMatrix& slopes;
  Index k = 0;
  std::vector<std::pair<Index, double>> entries{};
};

void set_terms(Problem& problem, Index count, const auto& write) {
  problem.term_count = count;
  problem.terms = [count, write](const Vector& x, Vector& values, RowMatrix& slopes) {
    values.resize(count);
    slopes.resize(count, x.size());
    TermWriter out{values, slopes};
    write(x, out);
    slopes.finalize();
  };
}

/// A convex one.
Problem written_sum(const Vector& x0, Index count, const auto& write) {
  const auto f = [write](const Vector& x, Vector& g) {
    SumWriter out{g};
    write(x, out);
    return out.sum.value();
  };
  Problem problem{.f = f, .x0 = x0, .convex = true};
  set_terms(problem, count, write);
  return problem;
}

}  // namespace ravine::detail
