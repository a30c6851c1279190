// The tables of the emshor paper and of the preprint: emshor on Σ tᵢ|xᵢ − 1| from 0, up to the papers' stop.
#include <cmath>
#include <map>
#include <memory>

#include <ravine/experiments/papers/spread.hpp>
#include <ravine/solvers/core/numbers.hpp>
#include <ravine/solvers/core/text.hpp>

namespace ravine::detail {
namespace {

using Texts = std::vector<std::string>;

std::string function_with(const std::string& weights) {
  static const std::map<std::string, std::string> specs{{"i", "abs-linear"},
                                                        {"i-1", "abs-linear:first=0"},
                                                        {"2^(i-1)", "abs-pow2"},
                                                        {"(5/6)^(i-1)", "abs-geometric:ratio=5/6"},
                                                        {"(6/5)^(i-1)", "abs-geometric:ratio=6/5"}};
  return specs.at(weights);
}

double at_paper_stop(const Result& result, const std::string& key) {
  return result.details.contains(key) ? result.details.at(key) : not_a_number;
}

/// Besides the radius and the order of the variables, a rerun moves Shor's α by up to four units in the last
/// place. Programs differ in how they round the three constants that come from α, and that error, unlike the
/// others, is the same at every iteration and adds up.
Case moved(Case the_case, std::uint64_t repeat) {
  const auto n = static_cast<double>(the_case.n.value_or(0));
  const double alpha = std::sqrt((n + 1) / (n - 1)) + (static_cast<double>(repeat % 9) - 4) * machine_eps;
  the_case.method = "ellipsoid-b:alpha=" + exact_text(alpha);
  the_case.repeat = repeat;
  return the_case;
}

/// Appends the cells `iterations`, `f` and `seconds` to those that name the row.
std::vector<Cell> with_run(std::vector<Cell> row, const Catalog& catalog, const std::string& weights, Index n,
                           const std::string& eps, std::optional<double> radius) {
  const Case the_case{.function = function_with(weights),
                      .method = "emshor",
                      .n = n,
                      .options = {.eps = parse_number(eps).value_or(0), .radius = radius}};
  const Result result = run_case(catalog, the_case).result;
  const bool sound = result.status == Status::certified && result.details.contains("paper_iterations");
  const std::string fault =
      sound ? "" : concat("the run ended as ", to_string(result.status), ": ", result.message);

  const auto spread =
      std::make_shared<Spread>(catalog, [=](std::uint64_t repeat) { return moved(the_case, repeat); });
  const auto by_spread = [=](const std::string& key, double printed) {
    const auto figure = [&](const Result& run) { return at_paper_stop(run, key); };
    return spread->judge(figure, figure(result), printed);
  };
  const double f = at_paper_stop(result, "paper_f");
  const auto explain_f = [=](double printed) {
    const Finding finding = by_spread("paper_f", printed);
    const bool close =
        finding.verdict == Verdict::mismatch && weights == "i-1" && f < 2 * printed && printed < 2 * f;
    return close ? Finding{Verdict::close, "within a factor of 2; the weights of this block are inferred"}
                 : finding;
  };

  const Count iterations =
      sound ? std::llround(at_paper_stop(result, "paper_iterations")) : result.iterations;
  row.push_back({iterations, [=](double printed) { return by_spread("paper_iterations", printed); }, fault});
  row.push_back({f, explain_f, fault});
  row.push_back({result.seconds});
  return row;
}

Table paper_table(const Catalog& catalog, const Texts& all_weights, const Texts& all_eps) {
  Table table{.columns = {"weights", "n", "radius", "eps", "iterations", "f", "seconds"}};
  for (const double radius : {5, 500}) {
    for (const std::string& weights : all_weights) {
      for (const std::string& eps : all_eps) {
        for (const Index n : {5, 10, 15, 20}) {
          table.rows.push_back(with_run({{weights}, {n}, {radius}, {eps}}, catalog, weights, n, eps, radius));
        }
      }
    }
  }
  return table;
}

/// The preprint gives no radius; its figures come from √(2n), which is the functions' own.
Table preprint_table(const Catalog& catalog, const Texts& weights_run) {
  const Texts labels{"(5/6)^(i-1)", "2^(i-1)", "i"};
  Table table{.columns = {"label", "weights", "n", "eps", "iterations", "f", "seconds"}};
  for (std::size_t block = 0; block < labels.size(); ++block) {
    const std::string& weights = weights_run[block];
    for (const std::string& eps : Texts{"1e-3", "1e-6", "1e-9"}) {
      for (const Index n : {5, 10, 15, 20}) {
        table.rows.push_back(
            with_run({{labels[block]}, {weights}, {n}, {eps}}, catalog, weights, n, eps, {}));
      }
    }
  }
  return table;
}

}  // namespace

void add_emshor(TableRegistry& registry) {
  const std::string paper = "Izmailov, Stetsyuk and Fischer (2019)";
  const std::string preprint = "Stetsyuk and co-authors, preprint 19-07";
  const Texts labels{"label", "weights", "n", "radius", "eps"};
  registry.add({"emshor-1", "emshor with weights i, for two radii and two tolerances", paper, labels,
                [](const Catalog& catalog) {
                  return paper_table(catalog, {"i"}, {"1e-5", "1e-10"});
                }});
  registry.add({"emshor-2", "emshor with weights i and 2^(i-1), for two radii", paper, labels,
                [](const Catalog& catalog) {
                  return paper_table(catalog, {"i", "2^(i-1)"}, {"1e-6"});
                }});
  registry.add({"emshor-preprint", "emshor with the weights and the radius inferred from the printed figures",
                preprint, labels, [](const Catalog& catalog) {
                  return preprint_table(catalog, {"(6/5)^(i-1)", "2^(i-1)", "i-1"});
                }});
  registry.add({"emshor-preprint-as-labelled", "the preprint's runs with the weights that its labels name",
                "ravine", labels, [](const Catalog& catalog) {
                  return preprint_table(catalog, {"(5/6)^(i-1)", "2^(i-1)", "i"});
                }});
}

}  // namespace ravine::detail
