// The inputs of a quadratic, in Matrix Market format or as a table. Errors name the file and the line.
#pragma once

#include <filesystem>

#include <Eigen/SparseCore>

#include <ravine/solvers/quadratic.hpp>

namespace ravine::detail {

struct ModelFiles {
  SparseMatrix Q;
  Vector g;
};

ModelFiles read_model_files(const std::filesystem::path& matrix, const std::filesystem::path& gradient);

}  // namespace ravine::detail
