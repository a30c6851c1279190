// These run twice in CI: on Linux's own calls, and on the POSIX fallbacks.
#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <ravine/solvers/support/resources.hpp>
#include <ravine/solvers/support/system.hpp>
#include <ravine/testfuncs/external/platform.hpp>

#include "support/helpers.hpp"

namespace ravine::test {
namespace {

/// Whether the other end closes within ten seconds.
bool sees_end(int descriptor) {
  pollfd end{descriptor, POLLIN, 0};
  char byte = 0;
  return poll(&end, 1, 10000) == 1 && read(descriptor, &byte, 1) == 0;
}

}  // namespace

TEST_CASE("pipes and sockets carry data, and are not handed to other programs", "[system]") {
  const auto ends = GENERATE(&detail::open_pipe, &detail::open_socket_pair)().value();
  char byte = 0;
  CHECK((write(ends[1], "x", 1) == 1 && read(ends[0], &byte, 1) == 1 && byte == 'x'));
  for (const int end : ends) {
    CHECK(fcntl(end, F_GETFD) == FD_CLOEXEC);
    close(end);
  }
}

TEST_CASE("a child can close its descriptors, and ends with its parent", "[system]") {
  const auto kept = detail::open_pipe().value(), closed = detail::open_pipe().value();
  const pid_t parent = fork();
  if (parent == 0) {
    const pid_t self = getpid();
    if (fork() != 0) _exit(static_cast<int>(sleep(1)));
    detail::close_descriptors_from(closed[0]);
    if (fcntl(closed[1], F_GETFD) >= 0) static_cast<void>(write(kept[1], "x", 1) == 1);
    detail::die_with_parent(self);
    _exit(static_cast<int>(sleep(30)));
  }
  for (const int end : {kept[1], closed[0], closed[1]}) close(end);
  waitpid(parent, nullptr, 0);
  CHECK(sees_end(kept[0]));
  close(kept[0]);
}

TEST_CASE("the system names a program, a processor, its cores and its memory", "[system]") {
  CHECK(access(detail::own_program("sh").c_str(), X_OK) == 0);
  CHECK_FALSE(detail::processor_name().empty());
  CHECK(detail::permitted_cores() >= 1);
  CHECK(detail::permitted_cores() <= static_cast<std::size_t>(sysconf(_SC_NPROCESSORS_ONLN)));
  CHECK((detail::shared_memory_bytes() > 1e8 && detail::shared_memory_bytes() < 1e15));
}

TEST_CASE("a Slurm job's cores and memory bind, and the workers share the memory", "[system]") {
  setenv("SLURM_CPUS_ON_NODE", "1", 1);
  setenv("SLURM_MEM_PER_CPU", "64", 1);
  CHECK(detail::available_cores() == 1);
  CHECK(detail::memory_bytes() == 64 << 20);
  detail::share_memory_among(4);
  CHECK(detail::memory_bytes() == 16 << 20);
  detail::share_memory_among(1);
  for (const char* name : {"SLURM_CPUS_ON_NODE", "SLURM_MEM_PER_CPU"}) unsetenv(name);
}

}  // namespace ravine::test
