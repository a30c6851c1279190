#include <algorithm>
#include <filesystem>
#include <fstream>
#include <memory>
#include <thread>

#include <unistd.h>

#include <ravine/solvers/support/system.hpp>
#include <ravine/solvers/support/text.hpp>

#ifdef RAVINE_LINUX
#include <sched.h>
#include <sys/mman.h>
#endif

namespace ravine::detail {
namespace {

double physical_bytes() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
}

}  // namespace

std::ptrdiff_t first_cache_bytes() {
#if defined(RAVINE_LINUX) && defined(_SC_LEVEL1_DCACHE_SIZE)
  static const std::ptrdiff_t bytes = sysconf(_SC_LEVEL1_DCACHE_SIZE);
  if (bytes > 0) return bytes;
#endif
  return std::ptrdiff_t{32} * 1024;
}

#ifdef RAVINE_LINUX

// A line of /proc/self/cgroup is "0::GROUP" in version 2, and "N:memory:GROUP" in version 1. The limit of
// every group above this one binds too.
double shared_memory_bytes() {
  double bytes = physical_bytes();
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::vector<std::string> parts = split(line, ':');
    if (parts.size() != 3 || (!parts[1].empty() && parts[1] != "memory")) continue;
    std::filesystem::path group = "/sys/fs/cgroup/" + parts[1];
    for (const std::string& name : split(parts[2], '/')) {
      group /= name;
      std::ifstream file(group / (parts[1].empty() ? "memory.max" : "memory.limit_in_bytes"));
      if (double limit = 0; file >> limit) bytes = std::min(bytes, limit);
    }
  }
  return bytes;
}

void ask_for_large_pages(void* memory, std::size_t bytes) {
  constexpr std::size_t smallest_large_page = std::size_t{2} << 20;
  if (bytes <= smallest_large_page) return;
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGE_SIZE));
  std::align(page, page, memory, bytes);
  madvise(memory, bytes / page * page, MADV_HUGEPAGE);
}

std::size_t permitted_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

#else

double shared_memory_bytes() { return physical_bytes(); }

void ask_for_large_pages(void* /*memory*/, std::size_t /*bytes*/) {}

std::size_t permitted_cores() { return std::max(1U, std::thread::hardware_concurrency()); }

#endif

}  // namespace ravine::detail
