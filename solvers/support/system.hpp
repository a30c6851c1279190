// All that ravine asks of the system beyond POSIX. Each call has a fallback, which is used on any system but
// Linux, and wherever RAVINE_POSIX_ONLY is defined.
#pragma once

#include <array>
#include <optional>
#include <string>

#include <sys/types.h>

namespace ravine::detail {

/// What the machine, and the container or job that this process runs in, allow it and its siblings together.
double shared_memory_bytes();
/// The processors that this process may run on.
std::size_t permitted_cores();
std::string processor_name();
/// The size of one core's first cache for data, or the usual 32 KB where the system does not tell.
std::ptrdiff_t first_cache_bytes();
/// A hint, best given before the memory is first written.
void ask_for_large_pages(void* memory, std::size_t bytes);

/// The file of the running program. Where the system does not tell, it is looked up by its first argument.
std::string own_program(const char* first_argument);

/// Both ends are closed in any program that is started later. Nothing on failure, with errno set.
std::optional<std::array<int, 2>> open_pipe();
std::optional<std::array<int, 2>> open_socket_pair();
/// Safe between fork and exec.
void close_descriptors_from(int first);
/// For a process just forked, which must not outlive that parent.
void die_with_parent(pid_t parent);

}  // namespace ravine::detail
