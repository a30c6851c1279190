#include <algorithm>
#include <set>

#include <ravine/experiments/report/growth.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

/// Over a wide range of n, even a bent curve has a high r². A law that is off by this factor describes
/// nothing.
constexpr double largest_factor_missed = 1.5;

/// Empty if the run's count may enter a fit.
std::string why_left_out(const Results& results, const GridPoint& at, Measure measure) {
  const RunRecord* run = results.find(at);
  if (run == nullptr) return "missing";
  const auto doubt = results.doubt(at);
  if (measure == Measure::iterations) {
    if (!is_success(run->status)) return concat("ended as ", to_string(run->status));
    if (doubt && doubt != Doubt::below_f_star) return std::string(describe(*doubt));
    return run->iterations.value_or(0) == 0 ? "took no iteration" : "";
  }
  if (!results.study.size(at).f_star) return "no f* at this n";
  if (doubt == Doubt::below_f_star) return std::string(describe(*doubt));
  return run->evaluations_to_target ? "" : concat("ended as ", to_string(run->status), " above the target");
}

/// Visits the count of each rerun at this place, or else notes why there is none.
void take_counts(const Results& results, GridPoint at, PowerLaw& law, const auto& visit) {
  for (at.repeat = 0; at.repeat < results.study.repeat; ++at.repeat) {
    if (std::string reason = why_left_out(results, at, law.measure); !reason.empty()) {
      law.left_out.push_back({at, std::move(reason)});
      continue;
    }
    const RunRecord& run = *results.find(at);
    const auto count = law.measure == Measure::iterations ? run.iterations : run.evaluations_to_target;
    law.of_ellipsoid = law.of_ellipsoid || run.has_ellipsoid;
    visit(at, static_cast<double>(count.value_or(0)));
  }
}

void add_sweep(const Results& results, std::size_t size, PowerLaw& law) {
  const Study& study = results.study;
  AccuracySweep& sweep =
      law.sweeps.emplace_back(AccuracySweep{study.functions[law.function].sizes[size].n, {}, {}});
  std::vector<GridPoint> used;
  for (std::size_t e = 0; e < study.eps.size(); ++e) {
    for (std::size_t k = 0; k < study.radii.size(); ++k) {
      if (law.radius ? k != law.radius : !study.radii[k]) continue;
      const double radius = law.radius ? 1 : study.radii[k].value_or(1);
      take_counts(results, {law.function, law.method, size, e, k}, law,
                  [&](const GridPoint& at, double count) {
                    used.push_back(at);
                    sweep.points.push_back({std::log10(radius) - std::log10(study.eps[e]), count});
                  });
    }
  }
  sweep.line = fit_line(sweep.points);
  if (sweep.line && sweep.line->slope > 0)
    return law.points.push_back({static_cast<double>(sweep.n), sweep.line->slope});
  for (const GridPoint& at : used)
    law.left_out.push_back(
        {at, sweep.line ? "no growth with 1/eps at this n" : "the only usable eps at this n"});
}

PowerLaw fitted(const Results& results, PowerLaw law) {
  const auto& sizes = results.study.functions[law.function].sizes;
  for (std::size_t s = 0; s < sizes.size(); ++s) {
    if (!law.eps || !law.radius) {
      add_sweep(results, s, law);
      continue;
    }
    take_counts(results, {law.function, law.method, s, *law.eps, *law.radius}, law,
                [&](const GridPoint&, double count) {
                  law.points.push_back({static_cast<double>(sizes[s].n), count});
                });
  }
  Points logarithms;
  for (const auto& [n, count] : law.points) logarithms.push_back({std::log(n), std::log(count)});
  law.line = fit_line(logarithms);
  return law;
}

/// Some run takes another number of evaluations at another given radius.
bool depends_on_radius(const Results& results, std::size_t function, std::size_t method) {
  const Study& study = results.study;
  for (std::size_t s = 0; s < study.functions[function].sizes.size(); ++s) {
    for (std::size_t e = 0; e < study.eps.size(); ++e) {
      std::set<std::optional<Count>> counts;
      for (std::size_t k = 0; k < study.radii.size(); ++k) {
        const RunRecord* run = study.radii[k] ? results.find({function, method, s, e, k}) : nullptr;
        if (run != nullptr && is_success(run->status)) counts.insert(run->evaluations);
      }
      if (counts.size() > 1) return true;
    }
  }
  return false;
}

void add_laws(const Results& results, std::size_t f, Measure measure, std::vector<PowerLaw>& laws) {
  const Study& study = results.study;
  const bool scales = study.functions[f].sizes.size() > 1;
  for (std::size_t k = 0; k < study.radii.size(); ++k) {
    for (std::size_t m = 0; m < study.methods.size(); ++m) {
      for (std::size_t e = 0; e < study.eps.size() && scales; ++e)
        laws.push_back(fitted(results, {f, m, measure, e, k}));
      if (study.eps.size() > 1) laws.push_back(fitted(results, {f, m, measure, {}, k}));
    }
  }
  for (std::size_t m = 0; m < study.methods.size(); ++m) {
    if (depends_on_radius(results, f, m)) laws.push_back(fitted(results, {f, m, measure, {}, {}}));
  }
}

}  // namespace

bool PowerLaw::is_good() const {
  return line && line->is_good() && line->largest_miss <= std::log(largest_factor_missed);
}

std::vector<PowerLaw> power_laws(const Results& results) {
  std::vector<PowerLaw> laws;
  for (std::size_t f = 0; f < results.study.functions.size(); ++f) {
    add_laws(results, f, Measure::iterations, laws);
    const auto has_target = [](const StudyFunction::Size& size) { return size.f_star && !size.saddle; };
    if (std::ranges::any_of(results.study.functions[f].sizes, has_target))
      add_laws(results, f, Measure::evaluations_to_target, laws);
  }
  return laws;
}

}  // namespace ravine::detail
