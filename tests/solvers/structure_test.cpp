// Sparse rows, vectors of constraints, and the variables that equalities leave.
#include <Eigen/QR>

#include <ravine/experiments/verify.hpp>
#include <ravine/solvers/constraints.hpp>
#include <ravine/solvers/problem/subspace.hpp>

#include "support/formulas.hpp"

namespace ravine::test {
namespace {

using detail::infinity;

/// ‖x − 1‖₁ from 0.
Problem distance_from_ones(Index n) {
  const auto f = [](const Vector& x, Vector& g) {
    g = (x.array() - 1).sign();
    return (x.array() - 1).abs().sum();
  };
  return {.f = f, .x0 = Vector::Zero(n), .convex = true};
}

}  // namespace

TEST_CASE("sparse rows give the same run as dense ones", "[rough]") {
  const std::string method = GENERATE("bundle", "r-alpha");
  Random random(1);
  const Matrix A = random_matrix(random, 4, 6).cwiseMax(0);
  const Vector lower{{-infinity, 0.5, -1, -infinity}}, upper{{1, 0.5, 1, 2}};
  Problem dense = distance_from_ones(6), sparse = dense;
  sparse.constraints = linear_rows(A.sparseView(), lower, upper);
  for (Index k = 0; k < 4; ++k) dense.constraints.emplace_back(LinearRow{A.row(k), lower[k], upper[k]});
  const Result first = solve(method, dense), second = solve(method, sparse);
  REQUIRE(second.check == CheckStatus::proved);
  CHECK((first.x == second.x && first.evaluations == second.evaluations));
  CHECK(verify(dense, *second.certificate).holds);
}

TEST_CASE("a vector of constraints is called once at each point", "[rough]") {
  const std::string method = GENERATE("bundle", "r-alpha");
  Count calls = 0;
  const auto squares = [&](const Vector& x, Vector& values, RowMatrix& jacobian) {
    ++calls;
    values = x.cwiseAbs2();
    jacobian = Matrix(2 * x.asDiagonal()).sparseView();
  };
  Problem problem = distance_from_ones(3);
  problem.constraints = nonlinear_rows(squares, Vector::Constant(3, -infinity), Vector{{0.25, 4, 0.01}});
  const Result result = solve(method, problem);
  REQUIRE(result.check == CheckStatus::proved);
  CHECK((result.f == Near(1.4, 1e-6) && calls == result.evaluations));
  CHECK(verify(problem, *result.certificate).holds);
}

TEST_CASE("sparse rows and vectors of constraints of the wrong shape are refused") {
  Problem problem = distance_from_ones(3);
  for (const std::vector<Index>& indices : {std::vector<Index>{0, 3}, {1, 0}, {1, 1}, {0}}) {
    problem.constraints = {SparseRow{indices, Vector::Ones(2), 0, 1}};
    CHECK_THROWS_WITH(solve("bundle", problem), Says("constraint 1 needs an index for each coefficient"));
  }
  const auto short_of_one = [](const Vector&, Vector& values, RowMatrix&) { values.setZero(1); };
  problem.constraints = nonlinear_rows(short_of_one, Vector::Zero(2), Vector::Ones(2));
  CHECK_THAT(solve("bundle", problem).message,
             Says("a constraint of 2 rows in n = 3 variables gave 1 value"));
}

TEST_CASE("both forms of the subspace project as the pseudoinverse does, with a row that repeats",
          "[rough]") {
  Random random(2);
  const Index n = 12;
  Matrix A = random_matrix(random, 5, n).cwiseMax(0);
  A.row(4) = 1e6 * A.row(0);
  detail::Slopes rows;
  for (const auto row : A.rowwise()) {
    for (Index i = 0; i < n; ++i) rows.add(i, row[i]);
    rows.end_row();
  }
  const Vector v = random.normal(n);
  const Matrix independent = A.topRows(4);
  const Vector normal_part = independent.completeOrthogonalDecomposition().solve(independent * v);
  for (const auto& subspace : {detail::dense_subspace(A.transpose()), detail::sparse_subspace(rows, n)}) {
    Vector y = v, z;
    subspace->reduce(y, z);
    subspace->expand(z, y);
    CHECK(y.isApprox(v - normal_part, 1e-12));
    subspace->solve(A * v, y);
    CHECK(y.isApprox(normal_part, 1e-12));
  }
}

// An n×n matrix would take 320 GB, and one with a row for each equality half of that.
TEST_CASE("a method without a matrix takes equalities in 200,000 variables") {
  const Index n = 200000, count = GENERATE(1, 100000);
  Problem problem = distance_from_ones(n);
  for (Index k = 0; k < count; ++k)
    problem.constraints.emplace_back(SparseRow{{2 * k, 2 * k + 1}, Vector{{1, 2}}, 3, 3});
  problem.f_star = 0;
  const Result result = solve("subgradient", problem, {.max_iterations = 5});
  CHECK(result.f < value(problem.f, problem.x0) / 100);
  CHECK(result.x[0] + 2 * result.x[1] == Near(3, 1e-13));
}

TEST_CASE("an interrupt and a time limit end the set-up of a problem, and its making") {
  const std::string spec = R"spec(formula:f="norm(x - 1, 1)",constraints="randn(300, n)*x = 1")spec";
  const std::atomic<bool> interrupt = true;
  const auto [options, status] = GENERATE_REF(std::pair(Options{.interrupt = &interrupt}, Status::stopped),
                                              std::pair(Options{.time_limit = 1e-9}, Status::time_limit));
  const Result prepared = solve("r-alpha", problem_of(spec, 600), options);
  CHECK((prepared.status == status && prepared.message.ends_with("while the problem was being prepared")));
  const Result made =
      run_case(catalog(), {.function = spec, .method = "r-alpha", .n = 600, .options = options}).result;
  CHECK((made.status == status && made.message.ends_with("while the problem was being made")));
}

}  // namespace ravine::test
