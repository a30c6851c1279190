// Seeded formulas with vectors, beside the same formulas written with indices.
#include "support/formulas.hpp"

namespace ravine::test {
namespace {

/// In the index form of a vector, # stands for the index of the element.
struct Twin {
  std::string vector, indexed;
};

std::string with_mark_as(const std::string& text, char mark, const std::string& by) {
  std::string result;
  for (const char c : text) result += c == mark ? by : std::string(1, c);
  return result;
}

/// In a pattern, U and V are vectors of length 3 and S is a number. @ and % are new indices, and W and K are
/// V at them.
Twin from_patterns(Random& random, int depth, bool smooth, const std::vector<Twin>& patterns);

Twin twin_vector(Random& random, int depth, bool smooth) {
  static const std::vector<Twin> leaves{{"x", "x[#]"},
                                        {"b", "b[#]"},
                                        {"r", "(x[#] - b[#])"},
                                        {"M[:,2]", "M[#,2]"},
                                        {"x[[3,2,1]]", "x[4-#]"},
                                        {"M[3,:]'", "M[3,#]"},
                                        {"(1..n).*x", "#*x[#]"}};
  if (depth == 0) return leaves[random.below(std::ssize(leaves))];
  std::vector<Twin> patterns{{"U + V", "U + V"},
                             {"U .* V", "U * V"},
                             {"U ./ (2 + V.^2)", "U / (2 + V^2)"},
                             {"S*U - 1", "S*U - 1"},
                             {"sin(U)", "sin(U)"},
                             {"xlogx(1 + U.^2)", "(1 + U^2)*log(1 + U^2)"},
                             {"M*V", "sum(@=1..3, M[#,@]*W)"},
                             {"(V'*M)'", "sum(@=1..3, M[@,#]*W)"},
                             {"(U*V')*b", "U*sum(@=1..3, W*b[@])"},
                             {"diag(U)*V", "U*V"},
                             {"sum(@=1..2, @*U)", "3*U"}};
  if (!smooth)
    patterns.insert(patterns.end(),
                    {{"abs(U)", "abs(U)"}, {"max(0, U)", "max(0, U)"}, {"min(U, V)", "min(U, V)"}});
  return from_patterns(random, depth, smooth, patterns);
}

Twin twin_number(Random& random, int depth, bool smooth) {
  if (depth == 0) return {"x2", "x2"};
  std::vector<Twin> patterns{{"sum(V)", "sum(@=1..3, W)"},
                             {"mean(V)", "sum(@=1..3, W)/3"},
                             {"dot(b, V)", "sum(@=1..3, b[@]*W)"},
                             {"x'*V", "sum(@=1..3, x[@]*W)"},
                             {"V'*M*V", "sum(@=1..3, W*sum(%=1..3, M[@,%]*K))"},
                             {"norm(V)^2", "sum(@=1..3, W^2)"},
                             {"logsumexp(atan(V))", "log(sum(@=1..3, exp(atan(W))))"},
                             {"sum(@=1..3, (M[@,:]*x)*V[@])", "sum(@=1..3, sum(%=1..3, M[@,%]*x[%])*W)"},
                             {"huber(sin(S), 2)", "sin(S)^2/2"}};
  if (!smooth)
    patterns.insert(patterns.end(), {{"max(V)", "max(@=1..3, W)"},
                                     {"norm(V + 1)", "sqrt(sum(@=1..3, (W + 1)^2))"},
                                     {"norm(V + 1, 3)", "sum(@=1..3, abs(W + 1)^3)^(1/3)"},
                                     {"norm(V, 1)", "sum(@=1..3, abs(W))"},
                                     {"norm(V, inf)", "max(@=1..3, abs(W))"},
                                     {"eigmax(diag(V + b))", "max(@=1..3, W + b[@])"}});
  return from_patterns(random, depth, smooth, patterns);
}

Twin from_patterns(Random& random, int depth, bool smooth, const std::vector<Twin>& patterns) {
  const Twin& pattern = patterns[random.below(std::ssize(patterns))];
  const Twin u = twin_vector(random, depth - 1, smooth), v = twin_vector(random, depth - 1, smooth);
  const std::string j = concat("j", depth), k = concat("k", depth);
  const std::map<char, Twin> parts{{'U', u},
                                   {'V', v},
                                   {'S', twin_number(random, depth - 1, smooth)},
                                   {'W', {"", with_mark_as(v.indexed, '#', j)}},
                                   {'K', {"", with_mark_as(v.indexed, '#', k)}}};
  Twin twin{with_mark_as(pattern.vector, '@', j),
            with_mark_as(with_mark_as(pattern.indexed, '@', j), '%', k)};
  for (const auto& [mark, part] : parts) {
    twin.vector = with_mark_as(twin.vector, mark, concat("(", part.vector, ")"));
    twin.indexed = with_mark_as(twin.indexed, mark, concat("(", part.indexed, ")"));
  }
  return twin;
}

Problem with_seeded_data(const std::string& f, const std::string& more = "") {
  return from_file(concat("n = 3\nf = \"\"\" ", f, " \"\"\"\n", more,
                          "\n[let]\nr = 'x - b'\nM = 'randn(3, 3)/2'\nb = 'randn(3)'"));
}

}  // namespace

TEST_CASE("a seeded vector formula agrees with its index form") {
  for (int seed = 0; seed < 900; ++seed) {
    Random random(seed);
    const bool smooth = seed % 2 == 0;
    const Twin twin = twin_number(random, 1 + seed % 3, smooth);
    CAPTURE(seed, twin.vector, twin.indexed);
    const Problem problem = with_seeded_data(twin.vector), plain = with_seeded_data(twin.indexed);
    const Vector x = 0.5 * random.normal(3), g = subgradient_at(plain, x);
    const double f = value(plain.f, x);
    REQUIRE(value(problem.f, x) == Near(f, 1e-12 * (1 + std::abs(f))));
    REQUIRE((subgradient_at(problem, x) - g).norm() <= 1e-11 * (1 + g.norm()));
    if (smooth) require_hessian_of_differences(problem, x, 1e-6 * random.normal(3));
  }
}

TEST_CASE("norms and eigenvalues have Hessians away from their kinks") {
  const std::string f =
      GENERATE("norm(x - 5)", "norm(x - 5, 3)", "eigmax(symmetric(3, [1, 1, 2], [2, 3, 3], x.^2) + diag(x))");
  require_hessian_of_differences(with_seeded_data(f, "smooth = true"), Vector{{1, 2, -1}},
                                 1e-6 * Random(1).normal(3));
  CHECK_FALSE(plain_formula(f, 3).smooth);
  Matrix H = Matrix::Zero(3, 3);
  plain_formula("norm(x)^2", 3).hessian(Vector::Zero(3), H);
  CHECK(H == 2 * Matrix::Identity(3, 3));
}

TEST_CASE("damaged vector formulas are refused or evaluated", "[rough]") {
  static const std::vector<std::string> pieces{
      "'", ".", ":", "..", "[", "]", "(", ")",     ",",      ".*",      "*",    "^",  "\"",
      "x", "M", "b", "r",  "0", "2", "-", "diag(", "randn(", "eigmax(", "[x1]", "/0", "x*x'"};
  int accepted = 0;
  for (int seed = 0; seed < 600; ++seed) {
    Random random(seed);
    std::string text = twin_number(random, 1 + seed % 2, false).vector;
    for (Index edits = random.below(3); edits > 0; --edits) {
      const Index at = random.below(std::ssize(text) + 1), length = random.below(3);
      text.replace(at, length, one_of(random, pieces));
    }
    CAPTURE(seed, text);
    try {
      const Problem problem = with_seeded_data(text, concat("constraints = [\"\"\" ", text, " <= x\"\"\"]"));
      REQUIRE(subgradient_at(problem, problem.x0).size() == 3);
      for (const Function& row : problem.constraints) value(row, problem.x0);
      ++accepted;
    } catch (const InputError& error) {
      REQUIRE_THAT(error.what(), Says("f.toml"));
    }
  }
  CHECK((accepted > 150 && accepted < 500));
}

}  // namespace ravine::test
