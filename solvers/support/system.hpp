// All that the solvers ask of the system beyond POSIX. Each call has a fallback, which is used on any system
// but Linux, and wherever RAVINE_POSIX_ONLY is defined.
#pragma once

#include <cstddef>

#if defined(__linux__) && !defined(RAVINE_POSIX_ONLY)
#define RAVINE_LINUX
#endif

namespace ravine::detail {

/// What the machine, and the container or job that this process runs in, allow it and its siblings together.
double shared_memory_bytes();
/// The processors that this process may run on.
std::size_t permitted_cores();
/// The size of one core's first cache for data, or the usual 32 KB where the system does not tell.
std::ptrdiff_t first_cache_bytes();
/// A hint, best given before the memory is first written.
void ask_for_large_pages(void* memory, std::size_t bytes);

}  // namespace ravine::detail
