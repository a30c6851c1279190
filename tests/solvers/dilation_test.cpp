#include <hwy/targets.h>

#include <ravine/solvers/kernels/dilation.hpp>

#include "support/helpers.hpp"
#include "support/textbook.hpp"

namespace ravine::test {

using detail::Dilation;

TEST_CASE("the kernel agrees with plain Eigen at every size of padding") {
  const Index n = GENERATE(range<Index>(1, 20), 31, 64, 101);
  const auto form = GENERATE(Dilation::Form::factor, Dilation::Form::gram);
  CAPTURE(n, form);
  Random random(n);
  Dilation ours(n, form);
  textbook::Dilation plain(n);
  for (int k = 0; k < 25; ++k) {
    const Vector g = random.normal(n);
    REQUIRE(ours.transform(g) == Approx(plain.transform(g)).epsilon(1e-10));
    REQUIRE(ours.direction().isApprox(plain.direction, 1e-10));
    const double beta = random.uniform(0.7, 1);
    ours.dilate(beta);
    plain.dilate(beta);
  }
  CHECK((ours.normalise() * ours.row_norms()).isApprox(plain.B.rowwise().norm(), 1e-10));
  const double power = plain.B.row(0).norm() / ours.row_norms()[0];
  const Matrix B = power * ours.release();
  CHECK(B.lazyProduct(B.transpose()).isApprox(plain.B.lazyProduct(plain.B.transpose()), 1e-10));
}

TEST_CASE("the kernel takes subgradients of any size") {
  const auto form = GENERATE(Dilation::Form::factor, Dilation::Form::gram);
  Dilation B(2, form);
  for (const double scale : {1e-300, 1e-160, 1.0, 1e160, 1e300}) {
    CHECK(B.transform(scale * Vector{{3, 4}}) / scale == Approx(5));
    CHECK(B.direction().isApprox(Vector{{0.6, 0.8}}));
  }
  CHECK(B.transform(Vector::Zero(2)) == 0);
  CHECK(std::isnan(B.transform(Vector{{NAN, 1}})));
  CHECK(B.transform(Vector{{0, 2}}) == 2);
}

TEST_CASE("all vector targets with fused multiply-add give the same bits") {
  const std::string method = GENERATE("emshor", "ellipsoid-h");
  const Index n = GENERATE(3, 8, 13, 37);
  const Problem problem = problem_of("abs-linear:rotate=1", n);
  const Options options{.max_iterations = 500};
  const Result best = solve(method, problem, options);
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().Update(target);
    const Result result = solve(method, problem, options);
    const std::string name = detail::vector_target();
    hwy::SetSupportedTargetsForTest(0);
    hwy::GetChosenTarget().Update(hwy::SupportedTargets());
    CAPTURE(method, n, name);
    CHECK(name == hwy::TargetName(target));
    CHECK(result.x_last.isApprox(best.x_last, 1e-8));
    if (name.starts_with("AVX") || name.starts_with("NEON")) CHECK((result.x_last == best.x_last));
  }
}

}  // namespace ravine::test
