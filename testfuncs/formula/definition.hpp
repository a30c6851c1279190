// A function as a user writes it down, in a file or on the command line, and the problem that it makes.
#pragma once

#include <filesystem>
#include <variant>

#include <ravine/testfuncs/formula/program.hpp>
#include <ravine/testfuncs/functions.hpp>

namespace ravine::detail {

struct Definition {
  /// One formula in i and n, or one formula for each component.
  struct Point {
    std::vector<Node> formulas;
    bool is_list = false;
  };

  std::string origin{};
  std::optional<Node> f{};
  std::vector<Relation> equations{}, constraints{};
  std::vector<std::string> command{};
  std::filesystem::path folder{};
  std::vector<std::string> parameters{};
  std::map<std::string, std::variant<std::filesystem::path, Matrix>> data{};
  std::optional<Point> x0{}, x_star{};
  std::optional<Node> radius{}, f_star{}, minimize_first{};
  bool convex = false, smooth = false;
};

Problem make_defined(const Definition& definition, Index n, const Arguments& arguments);

/// The entry for a .toml file.
FunctionEntry read_function_file(const std::filesystem::path& path);
/// The entry behind --formula, for the formula in this spec.
FunctionEntry formula_entry(const Spec& spec);

}  // namespace ravine::detail
