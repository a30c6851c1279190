#include "support/helpers.hpp"

namespace ravine::test {

TEST_CASE("the fits reach the optima of a linear programme on public data") {
  const auto folder = shared_data("fits");
  if (!folder) return;
  const std::vector<std::tuple<const char*, const char*, double>> cases{
      {"lad", "stackloss", 42.0811594203},   {"lad", "engel", 17559.9326476},
      {"lad", "longley", 2.4387792815},      {"chebyshev", "stackloss", 4.74362060664},
      {"chebyshev", "engel", 530.159237263}, {"chebyshev", "longley", 0.301258267216}};
  for (const auto& [fit, data, optimum] : cases) {
    for (const char* method : {"r-alpha", "emshor"}) {
      const Result result =
          solve(method, problem_of(concat(fit, ":data=", *folder, "/", data, ".csv")), {.eps = 1e-9});
      CAPTURE(fit, data, method, result.message);
      CHECK(result.success());
      CHECK(result.f == Approx(optimum).epsilon(1e-8));
    }
  }
}

TEST_CASE("a fit reports named coefficients in the data's units, whatever they are") {
  // y = 5 + 2e-6·big − 3e6·tiny but for one outlier; `twice` and `same` add nothing.
  std::string text = "y,big,tiny,twice,same\n";
  for (int i = 0; i < 30; ++i) {
    const double big = 1e9 + 1e5 * i, tiny = 1e-6 * (i * i % 7);
    const Vector row{{5 + 2e-6 * big - 3e6 * tiny + (i == 9 ? 100 : 0), big, tiny, 2 * big, 0.1}};
    for (const double cell : row) text += detail::exact_text(cell) + ",";
    text += "\n";
  }
  const TemporaryFolder folder;
  const std::string spec = concat("lad:response=y,data=", folder.write("d.csv", text));
  for (const char* method : {"r-alpha", "emshor", "bfgs"}) {
    const Result result = solve(method, problem_of(spec), {.eps = 1e-8});
    CHECK(result.f == Near(100, 1e-7));
    CHECK((result.x.head(3).cwiseQuotient(Vector{{5, 2e-6, -3e6}}) - Vector::Ones(3)).norm() < 1e-5);
  }
  CHECK_THAT(command({"solve", "--function", spec, "--format", "json"}).out, Says("\"tiny\": -"));
  CHECK(solve("emshor", problem_of(spec), {.eps = 1e-14}).status == Status::precision_limit);
  CHECK(solve("r-alpha", problem_of("chebyshev:data=" + folder.write("e.csv", "0,0\n1,1\n2,0"))).f ==
        Near(0.5, 1e-6));
  const std::string times = "1700000000000000,0\n1700000000000004,8\n1700000000000008,16";
  CHECK(solve("emshor", problem_of("lad:data=" + folder.write("t.csv", times))).x[1] == Approx(2));
  CHECK_THROWS_WITH(problem_of(concat("lad:response=bigg,data=", folder / "d.csv")),
                    Says("did you mean 'big'"));
}

}  // namespace ravine::test
