#pragma once

#include <filesystem>

#include <ravine/experiments/catalog.hpp>
#include <ravine/solvers/support/random.hpp>
#include <ravine/solvers/support/text.hpp>

#include "support/catch.hpp"

namespace ravine::test {

using detail::concat;
using detail::Random;

const Catalog& catalog();
Problem problem_of(const std::string& spec, std::optional<Index> n = {});
/// A function file of tests/cases, by its stem.
Problem case_of(const std::string& name, std::optional<Index> n = {});
Result solve(const std::string& method, const Problem& problem, const Options& options = {});
/// For a catalog of the test's own.
MethodEntry method_entry(const std::string& name, const Method& method);
/// If it was built without, the test is reported as skipped.
bool has_nlopt();

double value(const Function& f, const Vector& x);

/// Σ|aᵢᵀx − bᵢ| from 0, declared convex.
Problem sum_of_abs(const Matrix& A, const Vector& b);
/// aᵀx + b.
Function affine(const Vector& a, double b);
Matrix random_matrix(Random& random, Index rows, Index columns);

/// How many times memory has been asked for so far.
Count allocations();

/// A new folder, which is removed with its content.
struct TemporaryFolder {
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  std::string operator/(const std::string& name) const { return path / name; }
  /// Writes a file, and returns its path.
  std::string write(const std::string& name, const std::string& text) const;

  std::filesystem::path path;
};

/// A public data file from ../shared/data. Where it is absent, the test is reported as skipped.
std::optional<std::string> shared_data(const std::string& name);
std::string read_file(const std::string& path);
using CsvRows = std::vector<std::map<std::string, std::string>>;
CsvRows rows_of(const std::string& csv);

struct Answer {
  int status;
  std::string out, err;
};

/// The command line, run within this process.
Answer command(const std::vector<std::string>& arguments, const Catalog& with = catalog());
/// A bash command line, in which `ravine` is the built program. Both streams go to `out`.
Answer shell(const std::string& line);
/// Whether the checker in the docs, which shares no code with ravine, accepts this text of a certificate.
bool checker_accepts(const std::string& certificate);

}  // namespace ravine::test
