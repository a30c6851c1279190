// From what the user asks for to a study, with every name, parameter and size checked.
#pragma once

#include <ravine/experiments/study/study.hpp>

namespace ravine::detail {

/// SPECs that may hold sets and grids, and the folder that their paths are relative to.
struct Specs {
  std::vector<std::string> list{};
  std::filesystem::path folder{};
};

/// Fills in the functions, the methods and the build of a study that has its eps, repeat and limits.
void plan(Study& study, const Catalog& catalog, const Specs& functions, const Specs& methods,
          const std::vector<Index>& sizes);

}  // namespace ravine::detail
