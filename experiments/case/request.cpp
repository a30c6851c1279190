#include <algorithm>

#include <ravine/experiments/case/request.hpp>

namespace ravine::detail {

int thread_count(Count asked) {
  constexpr Count most_threads = 1024;  // more than a run can use
  return static_cast<int>(std::clamp<Count>(asked, 0, most_threads));
}

std::optional<Index> size_for(const Catalog& catalog, std::string_view function, std::optional<Index> n,
                              std::optional<Index> length) {
  return !n && length && !find_function(catalog.functions, function).fixed ? length : n;
}

}  // namespace ravine::detail
