// How much of the machine is this process's to use.
#pragma once

#include <cstddef>

namespace ravine::detail {

/// Within a Slurm job, no more than the job was given on this node.
std::size_t available_cores();

/// The least of the machine's memory, the container's and the Slurm job's, over the number of workers; or the
/// limit on this process, if that is lower.
double memory_bytes();
/// For a worker process: it is one of this many that run side by side.
void share_memory_among(std::size_t workers);

}  // namespace ravine::detail
