// Lagrangian duals, negated, and a two-stage program. In each, the last term is linear.
#include <queue>

#include <ravine/solvers/constraints.hpp>
#include <ravine/solvers/support/meter.hpp>
#include <ravine/testfuncs/core/sum.hpp>
#include <ravine/testfuncs/sums/instances.hpp>

namespace ravine::detail {
namespace {

Vector uniform_vector(Index n, double low, double high, Random& random) {
  Vector v(n);
  for (double& component : v) component = random.uniform(low, high);
  return v;
}

void write_linear(const Vector& slope, const Vector& x, auto& out) {
  for (Index i = 0; i < x.size(); ++i) out.slope(i, slope[i]);
  out.value(slope.dot(x));
}

Problem from_zero_to(double upper, Problem problem) {
  problem.constraints = bounds(Vector::Zero(problem.n()), Vector::Constant(problem.n(), upper));
  return problem;
}

}  // namespace

// Each item is in ten sets for certain, so that there is a cover.
Covering::Covering(Index n, Random& random) : sets(10 * n, n), costs(10 * n) {
  const Index items = std::min<Index>(20, 1 + n / 5);
  for (TermWriter out{costs, sets}; out.k < costs.size();) {
    for (Index item = 0; item < items; ++item) out.slope(item == 0 ? out.k % n : random.below(n), 1);
    out.value(static_cast<double>(1 + random.below(100)));
  }
  sets.finalize();
  sets.coeffs() = 1;
}

Problem Covering::problem() const {
  const auto write = [data = std::make_shared<const Covering>(*this)](const Vector& u, auto& out) {
    for (Index k = 0; k < data->sets.rows(); ++k) {
      const double gain = data->sets.row(k).dot(u) - data->costs[k];
      for (RowMatrix::InnerIterator item(data->sets, k); item && gain > 0; ++item) out.slope(item.col(), 1);
      out.value(std::max(gain, 0.0));
    }
    write_linear(-Vector::Ones(u.size()), u, out);
  };
  return from_zero_to(infinity, written_sum(Vector::Zero(sets.cols()), sets.rows() + 1, write));
}

// A ring joins all nodes. The capacities are a little above the mean of five routings, so there is a
// solution.
Flows::Flows(Index n, Random& random)
    : nodes(std::max<Index>(n / 5, 2)),
      costs(uniform_vector(n, 1, 10, random)),
      capacities(Vector::Ones(n)),
      demands(uniform_vector(3 * n / 5, 1, 10, random)) {
  constexpr Index most_sources = 100;  // each takes a search of the whole network
  const auto other_than = [&](Index node) {
    return Link{node, (node + 1 + random.below(nodes - 1)) % nodes};
  };
  for (Index a = 0; a < n; ++a)
    arcs.push_back(a < nodes ? Link{a, (a + 1) % nodes} : other_than(random.below(nodes)));
  for (Index k = 0; k < demands.size(); ++k)
    commodities.push_back(other_than(random.below(std::min(nodes, most_sources))));
  std::ranges::stable_sort(commodities, {}, &Link::from);
  for (int routing = 0; routing < 5; ++routing) {
    route(uniform_vector(n, 1, 10, random), [&](Index k, const std::vector<Index>& path) {
      capacities(path).array() += 1.05 * demands[k] / 5;
    });
  }
}

// Dijkstra's method.
void Flows::route(const Vector& lengths,
                  const std::function<void(Index, const std::vector<Index>&)>& visit) const {
  std::vector<std::vector<Index>> leaving(nodes);
  for (Index a = 0; a < lengths.size(); ++a) leaving[arcs[a].from].push_back(a);
  std::vector<Index> arriving(nodes), path;
  for (Index k = 0; k < demands.size(); ++k) {
    const Index source = commodities[k].from;
    if (k == 0 || source != commodities[k - 1].from) {
      spend(100 * lengths.size());
      std::vector<double> distances(nodes, infinity);
      std::priority_queue<std::pair<double, Index>> nearest;
      for (nearest.emplace(distances[source] = 0, source); !nearest.empty();) {
        const auto [closeness, node] = nearest.top();
        nearest.pop();
        for (const Index a : leaving[node]) {
          if (const Index to = arcs[a].to; lengths[a] - closeness < distances[to]) {
            nearest.emplace(-(distances[to] = lengths[a] - closeness), to);
            arriving[to] = a;
          }
        }
      }
    }
    path.clear();
    for (Index node = commodities[k].to; node != source; node = arcs[path.back()].from)
      path.push_back(arriving[node]);
    visit(k, path);
  }
}

Problem Flows::problem() const {
  const auto write = [data = std::make_shared<const Flows>(*this)](const Vector& u, auto& out) {
    const Vector lengths = data->costs + u.cwiseMax(0);
    // A toll below 0 could make a cycle of negative length. As if every path had its arc, the terms stay
    // convex there.
    std::vector<Index> negative;
    for (Index a = 0; a < u.size(); ++a) {
      if (u[a] < 0) negative.push_back(a);
    }
    data->route(lengths, [&](Index k, const std::vector<Index>& path) {
      for (const Index a : path) out.slope(a, u[a] < 0 ? 0 : -data->demands[k]);
      for (const Index a : negative) out.slope(a, -data->demands[k]);
      out.value(-data->demands[k] * (lengths(path).sum() + u(negative).sum()));
    });
    write_linear(data->capacities, u, out);
  };
  return from_zero_to(infinity, written_sum(Vector::Zero(costs.size()), demands.size() + 1, write));
}

Tour::Tour(Index n, Random& random) : cities(uniform_vector(2 * n, 0, 100, random).reshaped(2, n)) {}

// The terms are a shortest tree on all cities but the first, by Prim's method, and the two shortest edges of
// the first.
Problem Tour::problem() const {
  return written_sum(Vector::Zero(cities.cols()), 3, [data = *this](const Vector& u, auto& out) {
    const Index n = u.size();
    const auto length = [&](Index i, Index j) { return data.distance(i, j) + u[i] + u[j]; };
    const auto take = [&](Index i, Index j) {
      out.slope(i, -1);
      out.slope(j, -1);
      return length(i, j);
    };
    std::vector<std::tuple<double, Index, Index>> links, first_edges;  // a length, a city, and its neighbour
    for (Index i = 2; i < n; ++i) links.emplace_back(length(i, 1), i, 1);
    double tree = 0;
    while (!links.empty()) {
      spend(10 * n);
      std::swap(*std::ranges::min_element(links), links.back());
      const auto [shortest, city, neighbour] = links.back();
      links.pop_back();
      tree += take(city, neighbour);
      for (auto& link : links)
        link = std::min(link, {length(std::get<1>(link), city), std::get<1>(link), city});
    }
    out.value(-tree);
    for (Index i = 1; i < n; ++i) first_edges.emplace_back(length(i, 0), i, 0);
    std::ranges::partial_sort(first_edges, first_edges.begin() + 2);
    const double shortest = take(std::get<1>(first_edges[0]), 0);
    out.value(-shortest - take(std::get<1>(first_edges[1]), 0));
    write_linear(Vector::Constant(n, 2), u, out);
  });
}

// Plants that are dear to build are cheap to run.
TwoStage::TwoStage(Index n, Random& random)
    : running(Vector::LinSpaced(n, 1, 10)),
      working(uniform_vector(n * scenarios, 0.5, 1, random).reshaped(n, scenarios)),
      demands(static_cast<double>(n) * uniform_vector(scenarios, 0.1, 0.6, random)) {
  building = (11 - running.array()) / 2 + uniform_vector(n, 0, 1, random).array();
}

// A scenario costs the most that any price makes of the demand, less what the plants that run for less earn
// at it.
Problem TwoStage::problem() const {
  const auto write = [data = std::make_shared<const TwoStage>(*this)](const Vector& x, auto& out) {
    for (Index s = 0; s < scenarios; ++s) {
      const auto shares = data->working.col(s);
      const auto price_of = [&](Index i) { return i < x.size() ? data->running[i] : buying; };
      Index last = 0;
      double left = data->demands[s], rise = 0, most = 0;
      for (Index i = 0; i < x.size(); ++i) {
        left -= shares[i] * x[i];
        rise += left * (price_of(i + 1) - price_of(i));
        if (rise > most) std::tie(most, last) = std::pair(rise, i + 1);
      }
      const double price = price_of(last);
      double cost = price * data->demands[s];
      for (Index i = 0; i < last; ++i) {
        const double earned = (price - data->running[i]) * shares[i];
        out.slope(i, -earned / scenarios);
        cost -= earned * x[i];
      }
      out.value(cost / scenarios);
    }
    write_linear(data->building, x, out);
  };
  return from_zero_to(1, written_sum(Vector::Zero(building.size()), scenarios + 1, write));
}

}  // namespace ravine::detail
