#include "support/helpers.hpp"

namespace ravine::test {
namespace {

Answer trs(const std::string& matrix, const std::string& gradient,
           std::vector<std::string> more = {"--radius", "1"}) {
  const TemporaryFolder folder;
  more.insert(more.begin(), {"trs", "--format", "csv", "--matrix", folder.write("Q", matrix), "--gradient",
                             folder.write("g", gradient)});
  return command(more);
}

const std::string banner = "%%MatrixMarket matrix ";

}  // namespace

TEST_CASE("trs reads every form of a matrix and a gradient") {
  // Q = [2 1; 1 2] and g = (4, 4)/√2 along an eigenvector: multiplier 1, q = 1.5 − 4.
  const std::string c = "2.8284271247461903";
  for (const std::string& matrix :
       {std::string("2,1\n1,2"), banner + "array real general\n2 2\n2\n1\n1\n2",
        banner + "array integer symmetric\n%\n2 2\n2\n1\n2",
        banner + "coordinate real general\n2 2 4\n1 1 2\n1 2 1\n2 1 1\n2 2 2",
        banner + "array unsigned-integer symmetric\n2 2\n2\n1\n2",
        banner + "coordinate real hermitian\n2 2 4\n1 1 2\n2 1 0.25\n2 2 2\n2 1 0.75",
        banner + "coordinate integer general\n2 2 6\n1 1 5\n1 2 1\n2 1 1\n2 2 1\n1 1 -3\n2 2 1",
        banner + "Coordinate Real Symmetric\r\n2 2 3\r\n1 1 2\r\n1 2 1\r\n\r\n2 2 2"}) {
    for (const std::string& gradient :
         {concat(c, ",", c), concat("g\n", c, "\n", c),
          concat(banner, "coordinate real general\n1 2 2\n1 1 ", c, "\n1 2 ", c)}) {
      const auto row = rows_of(trs(matrix, gradient).out).at(0);
      CHECK(std::stod(row.at("f")) == Near(-2.5, 1e-13));
      CHECK(std::stod(row.at("multiplier")) == Near(1, 1e-13));
    }
  }
  CHECK(
      std::stod(rows_of(trs(banner + "coordinate pattern symmetric\n2 2 1\n2 1", "0,0").out).at(0).at("f")) ==
      Approx(-0.5));
}

TEST_CASE("trs refuses a damaged input with the file, the line and the cause") {
  const std::string sparse = banner + "coordinate real general\n";
  const std::vector<std::array<std::string, 3>> cases{
      {sparse + "2 2 3\n1 1 2\n2 2 2", "1,1", "Q', line 4: the file ends after 2 of the 3"},
      {sparse + "2 2 1\n1 1 2\n2 2 2", "1,1", "Q', line 4: there are more"},
      {sparse + "2 2 2\n1 1 2\n2 2", "1,1", "Q', line 4: expected 3 numbers"},
      {sparse + "2 2 2\n1 1 nan\n2 2 2", "1,1", "Q', line 3: 'nan' is not a finite"},
      {sparse + "2 2 2\n1 3 1\n2 2 2", "1,1", "Q', line 3: the column must be from 1 to 2"},
      {sparse + "2 2 2\n1 1 1e308\n1 1 1e308", "1,1",
       "Q', line 4: the values given for entry (1, 1) have no"},
      {banner + "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1", "1,1",
       "Q', line 4: entry (2, 1) mirrors that"},
      {sparse + "2 2 1\n1 2 5", "1,1",
       "Q', line 3: the matrix is not symmetric: entry (1, 2) is 5, but (2, 1) is 0"},
      {sparse + "99999999999 99999999999 1\n1 1 1", "1", "Q', line 2: the number of rows"},
      {banner + "coordinate complex general\n1 1 1\n1 1 1 0", "1", "Q', line 1: expected real"},
      {"1,2\n3,4", "1,1", "Q', line 2: the matrix is not symmetric"},
      {"1,2,3\n2,4,5", "1,1,1", "Q', line 2: the matrix has 2 rows and 3 columns"},
      {"1,2\n2,4", "1\n1\n1", "g', line 3: the gradient is 3 by 1"}};
  for (const auto& [matrix, gradient, message] : cases) {
    const Answer answer = trs(matrix, gradient);
    CHECK(answer.status == 2);
    CHECK_THAT(answer.err, Says(message));
  }
}

TEST_CASE("trs compares a step with the optimum, and reports a failing status by its exit") {
  const CsvRows rows = rows_of(
      trs("1,0\n0,3", "1.2,3.2", {"--radius", "1,5", "--method", "a1", "--method", "a4", "--compare"}).out);
  REQUIRE(rows.size() == 4);
  CHECK(rows[0].at("status") == "approximate");
  CHECK(std::stod(rows[0].at("gap")) == Approx(std::stod(rows[0].at("f")) + 2.14));
  CHECK(std::stod(rows[1].at("share")) == Approx(1));
  CHECK(trs("-1", "1", {"--radius", "1", "--method", "a1"}).status == 1);
  CHECK(trs("-1", "1", {"--radius", "1e150"}).status == 0);
}

TEST_CASE("trs gives the reference values on a public matrix") {
  const auto matrix = shared_data("matrices/494_bus.mtx");
  if (!matrix) return;
  const CsvRows rows = rows_of(
      trs(read_file(*matrix), detail::join(std::vector<std::string>(494, "1"), "\n"), {"--radius", "18,880"})
          .out);
  CHECK(std::stod(rows.at(0).at("f")) == Near(-395.906389, 1e-6));
  CHECK(std::stod(rows.at(1).at("f")) == Near(-14390.559229, 1e-6));
}

}  // namespace ravine::test
