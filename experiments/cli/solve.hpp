// The steps of `solve`, which each row of a table file takes too.
#pragma once

#include <ravine/experiments/cli/command.hpp>

namespace ravine::detail {

Case read_case(const Invocation& call);

/// Has every field but a method's own even for an empty Result, so that they can be named before a run.
Record to_record(const Case& the_case, const Outcome& outcome);

/// Runs the case, gives its record to `take`, and then completes the files that the flags ask for.
Outcome solve_case(const Invocation& call, Case the_case, const std::function<void(const Record&)>& take);

}  // namespace ravine::detail
