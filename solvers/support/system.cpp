#include <algorithm>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <memory>
#include <thread>

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <ravine/solvers/support/system.hpp>
#include <ravine/solvers/support/text.hpp>

#if defined(__linux__) && !defined(RAVINE_POSIX_ONLY)
#define RAVINE_LINUX
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#endif

namespace ravine::detail {
namespace {

using Ends = std::array<int, 2>;

double physical_bytes() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
}

std::string machine_type() {
  utsname system{};
  return uname(&system) == 0 ? system.machine : "unknown";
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

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return machine_type();
}

std::string own_program(const char* first_argument) {
  std::error_code error;
  const std::filesystem::path path = std::filesystem::read_symlink("/proc/self/exe", error);
  return error ? first_argument : path.string();
}

std::optional<Ends> open_pipe() {
  Ends ends{};
  return pipe2(ends.data(), O_CLOEXEC) == 0 ? std::optional(ends) : std::nullopt;
}

std::optional<Ends> open_socket_pair() {
  Ends ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) return std::nullopt;
  return ends;
}

void close_descriptors_from(int first) { closefrom(first); }

void die_with_parent(pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(0);
}

#else

namespace {

Ends closed_on_exec(Ends ends) {
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  return ends;
}

}  // namespace

double shared_memory_bytes() { return physical_bytes(); }

void ask_for_large_pages(void* /*memory*/, std::size_t /*bytes*/) {}

std::size_t permitted_cores() { return std::max(1U, std::thread::hardware_concurrency()); }

std::string processor_name() { return machine_type(); }

std::string own_program(const char* first_argument) {
  const std::filesystem::path name = first_argument;
  if (name.has_parent_path()) return std::filesystem::absolute(name);
  const char* search_path = std::getenv("PATH");
  for (const std::string& folder : split(search_path == nullptr ? "" : search_path, ':')) {
    const std::filesystem::path path = folder / name;
    if (name.has_filename() && access(path.c_str(), X_OK) == 0) return std::filesystem::absolute(path);
  }
  return name;
}

std::optional<Ends> open_pipe() {
  Ends ends{};
  if (pipe(ends.data()) != 0) return std::nullopt;
  return closed_on_exec(ends);
}

std::optional<Ends> open_socket_pair() {
  Ends ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) return std::nullopt;
  return closed_on_exec(ends);
}

void close_descriptors_from(int first) {
  // The system's own limit may be in the billions, and descriptors are handed out from the lowest.
  constexpr int most_descriptors = 4096;
  for (int number = first; number < most_descriptors; ++number) close(number);
}

void die_with_parent(pid_t parent) {
  std::thread([parent] {
    while (getppid() == parent) sleep(1);
    _exit(0);
  }).detach();
}

#endif

}  // namespace ravine::detail
