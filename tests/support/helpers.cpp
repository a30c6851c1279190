#include "support/helpers.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include <sys/wait.h>

#include <ravine/experiments/command_line.hpp>
#include <ravine/experiments/output/sheet.hpp>
#include <ravine/solvers/support/numbers.hpp>

namespace ravine::test {

const Catalog& catalog() {
  static const Catalog builtin;
  return builtin;
}

Problem problem_of(const std::string& spec, std::optional<Index> n) {
  return make_problem(catalog().functions, spec, n);
}

Problem case_of(const std::string& name, std::optional<Index> n) {
  return problem_of(concat(RAVINE_SOURCE_DIR "/tests/cases/", name, ".toml"), n);
}

Result solve(const std::string& method, const Problem& problem, const Options& options) {
  return make_method(catalog().methods, method)(problem, options);
}

MethodEntry method_entry(const std::string& name, const Method& method) {
  return {.name = name, .make = [method](const Arguments&) -> const Method& { return method; }};
}

bool has_nlopt() {
  if (std::ranges::count(catalog().methods.names(), "nlopt-slsqp") > 0) return true;
  WARN("SKIPPED: built without NLopt");
  return false;
}

double value(const Function& f, const Vector& x) {
  Vector g = Vector::Zero(x.size());
  return f(x, g);
}

Problem sum_of_abs(const Matrix& A, const Vector& b) {
  const auto f = [=](const Vector& x, Vector& g) {
    const Vector residual = A * x - b;
    g = A.transpose() * residual.unaryExpr(&detail::sign);
    return residual.cwiseAbs().sum();
  };
  return {.f = f, .x0 = Vector::Zero(A.cols()), .convex = true};
}

Function affine(const Vector& a, double b) {
  return [=](const Vector& x, Vector& g) {
    g = a;
    return a.dot(x) + b;
  };
}

Matrix random_matrix(Random& random, Index rows, Index columns) {
  return random.normal(rows * columns).reshaped(rows, columns);
}

TemporaryFolder::TemporaryFolder() {
  std::string name = std::filesystem::temp_directory_path() / "ravine-test-XXXXXX";
  REQUIRE(mkdtemp(name.data()) != nullptr);
  path = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path, ignored);
}

std::string TemporaryFolder::write(const std::string& name, const std::string& text) const {
  std::ofstream(path / name, std::ios::binary) << text;
  return path / name;
}

std::optional<std::string> shared_data(const std::string& name) {
  const std::string path = RAVINE_SOURCE_DIR "/../shared/data/" + name;
  if (std::filesystem::exists(path)) return path;
  WARN("SKIPPED: there is no " << path);
  return std::nullopt;
}

std::string read_file(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

CsvRows rows_of(const std::string& csv) {
  const auto lines = detail::parse_csv(csv);
  CsvRows rows;
  for (std::size_t i = 1; i < lines.size(); ++i) {
    auto& row = rows.emplace_back();
    for (std::size_t j = 0; j < lines[0].size(); ++j) row[lines[0][j]] = lines[i].at(j);
  }
  return rows;
}

Answer command(const std::vector<std::string>& arguments, const Catalog& with) {
  std::ostringstream out;
  std::ostringstream err;
  const int status = run_command_line(arguments, with, out, err);
  return {status, out.str(), err.str()};
}

Answer shell(const std::string& line) {
  const TemporaryFolder folder;
  const std::string programs = std::filesystem::path(RAVINE_PROGRAM).parent_path();
  const std::string script = folder.write("script", concat("PATH='", programs, "':$PATH\n", line));
  const int status = std::system(concat("bash '", script, "' >'", folder / "out", "' 2>&1").c_str());
  return {WEXITSTATUS(status), read_file(folder / "out"), ""};
}

bool checker_accepts(const std::string& certificate) {
  const TemporaryFolder folder;
  const Answer answer = shell(concat("python3 " RAVINE_SOURCE_DIR "/docs/examples/check_certificate.py ",
                                     folder.write("c.json", certificate)));
  REQUIRE_THAT(answer.out, Says("the claim"));
  return answer.status == 0;
}

}  // namespace ravine::test
