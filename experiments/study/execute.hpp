// Makes the runs of a study that its folder does not hold yet.
#pragma once

#include <iosfwd>

#include <ravine/experiments/study/records.hpp>

namespace ravine::detail {

struct Execution {
  std::size_t jobs = 1;
  Count shard = 1, shards = 1;
  bool retry = false;  ///< also those that ended as `failed` or `time-limit`
  const std::atomic<bool>* interrupt = nullptr;
};

struct Tally {
  Count reused = 0, made = 0, missing = 0;
};

Tally execute(const Study& study, const Catalog& catalog, const std::filesystem::path& folder,
              const Execution& how, std::ostream& err);

}  // namespace ravine::detail
