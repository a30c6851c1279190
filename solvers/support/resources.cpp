#include <algorithm>
#include <cstdlib>

#include <sys/resource.h>

#include <ravine/solvers/support/numbers.hpp>
#include <ravine/solvers/support/resources.hpp>
#include <ravine/solvers/support/system.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

std::size_t sharing_workers = 1;

/// Infinite where Slurm sets no such limit, which it may also say with 0.
double slurm_limit(const char* variable) {
  const char* text = std::getenv(variable);
  const double limit = text == nullptr ? 0 : parse_number(text).value_or(0);
  return limit >= 1 ? limit : infinity;
}

}  // namespace

std::size_t available_cores() {
  const auto permitted = static_cast<double>(permitted_cores());
  return static_cast<std::size_t>(std::min(permitted, slurm_limit("SLURM_CPUS_ON_NODE")));
}

double memory_bytes() {
  const double job_mebibytes = std::min(slurm_limit("SLURM_MEM_PER_NODE"),
                                        slurm_limit("SLURM_MEM_PER_CPU") * slurm_limit("SLURM_CPUS_ON_NODE"));
  double bytes =
      std::min(shared_memory_bytes(), job_mebibytes * (1 << 20)) / static_cast<double>(sharing_workers);
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return bytes;
}

void share_memory_among(std::size_t workers) { sharing_workers = workers; }

}  // namespace ravine::detail
