// Fits of counts against n and ε.
#include <numbers>

#include <ravine/experiments/report/statistics.hpp>
#include <ravine/solvers/run.hpp>

#include "support/studies.hpp"

namespace ravine::test {
namespace {

using detail::Points;

/// Studies a method that takes `steps(n, eps)` iterations on abs-linear, and solves it unless that is 0.
void study_counts(const TemporaryFolder& folder, const std::function<double(double, double)>& steps,
                  const std::string& sizes, const std::string& eps = "1e-6") {
  const Method method = [&](const Problem& problem, const Options& options) {
    return run_method(problem, options, {}, [&](Run& run) {
      const auto count = std::lround(steps(static_cast<double>(problem.n()), options.eps));
      Vector g;
      run.evaluate(problem.x0, g);
      for (Count k = 1; k <= count; ++k) {
        run.next_iteration();
        run.evaluate(k < count ? problem.x0 : Vector::Ones(problem.n()), g);
      }
      return Ending{count > 0 ? Status::converged : Status::stalled, ""};
    });
  };
  Catalog own = catalog();
  own.methods.add(method_entry("counted", method));
  const Answer answer = command({"run", "--function", "abs-linear", "--method", "counted", "--n", sizes,
                                 "--eps", eps, "--check", "off", "--out", folder.path},
                                own);
  INFO(answer.err);
  REQUIRE(answer.status == 0);
}

double number(const CsvRows::value_type& row, const char* column) { return std::stod(row.at(column)); }

}  // namespace

TEST_CASE("Student's t and the sign test give their closed forms") {
  CHECK(detail::student_t(0.05, 1) == Approx(std::tan(0.475 * std::numbers::pi)));
  CHECK(detail::student_t(0.05, 2) == Approx(0.95 * std::sqrt(2 / (1 - 0.95 * 0.95))));
  CHECK(detail::student_t(0.05, 100000) == Near(1.96, 1e-3));  // the normal distribution's
  CHECK(detail::sign_test(6, 0) == Approx(2.0 / 64));
  CHECK(detail::sign_test(1, 9) == Approx(2.0 * (1 + 10) / 1024));
  CHECK(detail::sign_test(4, 4) == 1);
}

TEST_CASE("the interval of a slope holds the truth 19 times in 20, and noise seldom gets a line") {
  constexpr int trials = 4000;
  const int size = GENERATE(3, 4, 5, 8);
  Random random(size);
  double held = 0, lines_through_noise = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const Vector noise = random.normal(size);
    Points rising, level;
    for (int k = 0; k < size; ++k) {
      rising.push_back({1.0 * k, 2 * k + noise[k]});
      level.push_back({1.0 * k, noise[k]});
    }
    const detail::Line line = detail::fit_line(rising).value();
    held += std::abs(line.slope - 2) <= line.margin.value() ? 1 : 0;
    lines_through_noise += detail::fit_line(level).value().is_good() ? 1 : 0;
  }
  const double four_deviations = 4 * std::sqrt(0.05 * 0.95 / trials);
  CHECK(held / trials == Near(0.95, four_deviations));
  CHECK(lines_through_noise / trials < 0.05 + four_deviations);
}

TEST_CASE("a study recovers the exponent and its interval, and says which runs it left out") {
  // The logarithms to base 2 are 4, 7, 9 and 10 at 1, 2, 3 and 4. By hand, the slope is 2 and the misses
  // are ±1/2, so the slope's standard error is √(1/10). With two degrees of freedom, t is 4.3027.
  const std::map<double, double> counts{{2, 16}, {4, 128}, {8, 512}, {16, 1024}, {32, 0}};
  const TemporaryFolder folder;
  study_counts(
      folder, [&](double n, double) { return counts.at(n); }, "2,4,8,16,32");
  const auto fit = rows_of(read_file(folder / "fits.csv")).at(0);
  CHECK(number(fit, "p") == Approx(2));
  CHECK(number(fit, "c") == Approx(std::pow(2, 2.5)));
  CHECK(number(fit, "p_low") == Near(2 - 4.3027 * std::sqrt(0.1), 1e-4));
  CHECK(number(fit, "p_high") == Near(2 + 4.3027 * std::sqrt(0.1), 1e-4));
  CHECK(fit.at("left_out_because") == "ended as stalled: 1");
  CHECK(rows_of(read_file(folder / "tables/left-out.csv")).at(0).at("n") == "32");
}

TEST_CASE("a study recovers the cost of a decade, in iterations and in evaluations to the target") {
  const TemporaryFolder folder;
  study_counts(
      folder, [](double n, double eps) { return 9 - 3 * n * n * std::log10(eps); }, "2,3,5",
      "1e-2,1e-4,1e-7");
  for (const char* file : {"fits.csv", "fits-to-target.csv"}) {
    const auto fit = rows_of(read_file(folder / file)).back();
    CHECK((fit.at("quantity") == "per-decade" && fit.at("fit") == "good"));
    CHECK(number(fit, "c") == Approx(3));
    CHECK(number(fit, "p_low") == Approx(2));
  }
  CHECK_THAT(read_file(folder / "figures/decade-abs-linear.gp"), Says("with lines"));
  CHECK_THAT(read_file(folder / "figures/accuracy-abs-linear--counted.gp"), Says("log₁₀(1/ε)"));
}

TEST_CASE("counts that scatter or bend are drawn as points, with no line") {
  const std::vector<double> counts =
      GENERATE(std::vector<double>{90, 30, 170, 20, 110}, std::vector<double>{10, 20, 100, 2000, 90000});
  const TemporaryFolder folder;
  study_counts(
      folder, [&](double n, double) { return counts.at(std::lround(std::log2(n)) - 1); }, "2,4,8,16,32");
  CHECK(rows_of(read_file(folder / "fits.csv")).at(0).at("fit") == "poor");
  CHECK_THAT(read_file(folder / "figures/growth-abs-linear.gp"), Says("with points") && !Says("with lines"));
  CHECK_THAT(read_file(folder / "figures/growth-abs-linear.dat"), Says(concat("16 ", counts[3], "\n")));
}

TEST_CASE("emshor takes near 4.6 n^2 iterations per decade of eps, and as many per decade of its radius") {
  const TemporaryFolder folder;
  const bool of_radius = GENERATE(false, true);
  in(folder, concat("r run --function abs-linear --method emshor --n 5:25:5 --out . ",
                    of_radius ? "--radius 10,1e4,1e7" : "--eps 1e-3,1e-6,1e-9,1e-20"));
  const auto fit = rows_of(read_file(folder / "fits.csv")).back();
  CHECK(fit.at("quantity") == (of_radius ? "per-decade-of-r/eps" : "per-decade"));
  CHECK(fit.at("left_out") == (of_radius ? "0" : "5"));
  CHECK(number(fit, "c") * std::pow(15, number(fit, "p")) == Approx(4.6 * 15 * 15).epsilon(0.03));
  CHECK(number(fit, "p") == Near(2, 0.03));
}

TEST_CASE("a method that ignores the radius gets no law in r/eps") {
  const TemporaryFolder folder;
  in(folder, "r run --function abs-linear --n 3:5 --eps 1e-3,1e-6 --radius 10,100 --out .");
  CHECK_THAT(read_file(folder / "fits.csv"), Says("per-decade") && !Says("r/eps"));
}

}  // namespace ravine::test
