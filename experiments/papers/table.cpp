#include <cmath>

#include <ravine/experiments/papers/table.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {

Finding Tolerance::operator()(double computed, const PrintedNumber& printed) const {
  const double error = std::abs(computed - printed.value), ratio = computed / printed.value;
  const bool close = error <= absolute || error <= relative * std::abs(printed.value) ||
                     (factor > 0 && ratio <= factor && ratio >= 1 / factor);
  std::vector<std::string> limits;
  if (absolute > 0) limits.push_back(concat(absolute));
  if (relative > 0) limits.push_back(concat(100 * relative, " %"));
  if (factor > 0) limits.push_back(concat("a factor of ", factor));
  return {close ? Verdict::close : Verdict::mismatch,
          concat(close ? "within " : "not within ", join(limits, close ? ", or within " : ", nor within "),
                 why.empty() ? "" : "; ", why)};
}

}  // namespace ravine::detail
