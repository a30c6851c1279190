#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <ravine/solvers/types.hpp>

namespace ravine::detail {

/// Submits an array that runs `ravine ARGUMENTS --shard I/N`, and a job that reports once all of it has
/// ended. Returns what to tell the user.
std::string submit_to_slurm(const std::filesystem::path& folder, const std::vector<std::string>& arguments,
                            Count shards, const std::vector<std::string>& sbatch_options);

}  // namespace ravine::detail
