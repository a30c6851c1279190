#include <algorithm>
#include <atomic>
#include <cmath>
#include <future>
#include <thread>

#include <ravine/experiments/papers/spread.hpp>
#include <ravine/solvers/core/text.hpp>

namespace ravine::detail {

void Spread::extend(std::size_t count) {
  std::atomic<std::size_t> next = results_.size();
  results_.resize(std::max(count, results_.size()));
  const auto work = [&] {
    for (std::size_t i = next++; i < count; i = next++)
      results_[i] = run_case(catalog_, moved_(i + 1)).result;
  };
  std::vector<std::future<void>> workers(std::clamp(std::thread::hardware_concurrency(), 1U, 8U));
  for (auto& worker : workers) worker = std::async(std::launch::async, work);
  for (auto& worker : workers) worker.get();
}

Finding Spread::judge(const std::function<double(const Result&)>& figure, double computed, double printed) {
  std::string note;
  for (const std::size_t count : {40, 400}) {
    extend(count);
    std::vector<double> values;
    for (std::size_t i = 0; i < count; ++i) {
      if (!results_[i].success()) return {Verdict::mismatch, "a rerun failed: " + results_[i].message};
      values.push_back(figure(results_[i]));
    }
    const double low = std::ranges::min(values);
    const double high = std::ranges::max(values);
    note = concat(count, " reruns give ", low, " to ", high);
    const double margin = std::sqrt(high / low);
    const auto fits = [&](double value) {
      return low > 0 && value >= low / margin && value <= high * margin;
    };
    if (!fits(computed)) break;  // then the fault is in the run, and not in the sample
    if (fits(printed)) return {Verdict::rounding, note};
  }
  return {Verdict::mismatch, note};
}

}  // namespace ravine::detail
