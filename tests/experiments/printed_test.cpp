// Numbers and tables as papers print them and as people save them.
#include <ravine/experiments/papers/printed_number.hpp>
#include <ravine/experiments/papers/printed_table.hpp>

#include "support/helpers.hpp"

namespace ravine::test {
namespace {

bool agrees(double computed, const std::string& typed) {
  const auto spelling = detail::respell(typed);
  const auto printed = spelling ? detail::PrintedNumber::of(spelling->plain) : std::nullopt;
  return printed && printed->stands_for(computed);
}

using PrintedRows = std::vector<std::vector<std::string>>;

PrintedRows printed_rows(const std::string& text) {
  const auto table = detail::read_printed_table({text, "file"}, {"n", "itn", "f"});
  CHECK(table.columns == std::vector<std::string>{"n", "itn", "f"});
  return table.rows;
}

}  // namespace

TEST_CASE("a printed number keeps its digits in every spelling") {
  const std::map<std::string, std::vector<std::string>> spellings{
      {"3.0e-5", {"3.0e-5", "3,0E-05", "3.0D-05", "3.0e−5", "3,0\u0435-5", "3.0 e-5", "3.0(-5)"}},
      {"1.2e-3",
       {"1.2·10^-3", "1,2×10⁻³", "1.2*10^(-3)", "1.2 x 10^−3", "1.2 10^-3", "$1.2\\cdot10^{-3}$",
        "1.2*10**-3"}},
      {"10e3", {"10·10^3", "10E+03"}},
      {"1e-10", {"10^-10", "10⁻¹⁰", "1E-10"}},
      {"-1e3", {"−10³"}},
      {"1.234e-5", {"1,234E-05"}},
      {"-0.5", {"−0.5", "–0,5"}},
      {"2/243", {"2/243", "2 / 243"}},
      {"-91/9", {"−91/9"}},
      {"13131", {"13 131", "13\u00A0131", "13'131", "+13131", "13131."}},
      {"-1234567.50", {"-1,234,567.50", "-1.234.567,50"}}};
  for (const auto& [plain, forms] : spellings) {
    for (const std::string& typed : forms) {
      CAPTURE(typed);
      CHECK(detail::respell(typed).value_or(detail::Spelling()).plain == plain);
    }
  }
  for (const char* text : {"", "2^(i-1)", "i-1", "x1", "1.2(3)", "1.210^-3", "1e", "e5", "1e5e3", "1e1.5",
                           "1/0", "1/2/3", "1 1/2", "12%", "1e999", "nan", ">1000", "1.2.3", "10^"}) {
    CAPTURE(text);
    CHECK_FALSE(detail::respell(text));
  }
}

TEST_CASE("a figure agrees within one unit of its last printed place") {
  CHECK(agrees(1.79e-7, "1.7e-7"));
  CHECK_FALSE(agrees(1.81e-7, "1.7e-7"));
  CHECK_FALSE(agrees(1.79e-7, "1,70·10^-7"));
  CHECK(agrees(-150.46789, "-150.4678"));
  CHECK_FALSE(agrees(-150.4680, "-150.4678"));
  CHECK_FALSE(agrees(1.0000000000005, "1.00000000000000"));
  CHECK(agrees(-91.0 / 9, "-91/9"));
  CHECK_FALSE(agrees(-10.1111, "-91/9"));
  CHECK(agrees(-43.9999997, "-44"));
  CHECK_FALSE(agrees(-43.9999997, "-43"));
  CHECK_FALSE(agrees(711, "710"));
  CHECK(agrees(13131, "1.3e4"));
  CHECK(agrees(0.96e-3, "1e-3"));
  CHECK_FALSE(agrees(1e-9, "1e-3"));
  CHECK_FALSE(agrees(std::nan(""), "1.7e-7"));
}

TEST_CASE("a printed table gives the same cells however it is saved") {
  const PrintedRows clean{{"5", "710", "1.6e-6"}, {"20", "13131", ""}};
  for (const char* text :
       {"n,itn,f\n5,710,1.6e-6\n20,13131,\n",
        "Table 1, f against n\n\nn;itn;f\n5;710;1,6E-06\n;;\n20;13.131;—\n",
        "sep=,\n\"n\",\"itn\",\"f\"\n5, 710, 1.6e-6\n20,\"13,131\",NA",
        "# n itn f\n5  710 1.6·10^-6\n# a comment\n20 13131 -\n",
        "| n | itn | f |\n|---|--:|---|\n| 5 | 710 | 1.6×10⁻⁶ |\n| 20 | 13 131 | – |\n",
        ",N,Itn,f\n0,5,710,1.6e-06\n1,20,13131,\n", "n\titn\tf\n1\t5\t710\t1.6e-06\n2\t20\t13131\tNA\n"}) {
    CAPTURE(text);
    CHECK(printed_rows(text) == clean);
  }
  CHECK(printed_rows("n;itn;f\n5;710;1,234\n") == PrintedRows{{"5", "710", "1.234"}});
  CHECK(printed_rows("n;itn;f\n5;3,0E-05;3.0e-5\n5;;1.234\n") ==
        PrintedRows{{"5", "3.0e-5", "3.0e-5"}, {"5", "", "1.234"}});
  CHECK(detail::read_printed_table({"N,n\n1,2", "file"}, {"n"}).columns ==
        std::vector<std::string>{"N", "n"});
}

TEST_CASE("a printed table that is damaged or ambiguous is refused with the place") {
  CHECK_THROWS_WITH(printed_rows(""), Says("file is empty"));
  CHECK_THROWS_WITH(printed_rows("n,itn,f\n"), Says("no rows below its header"));
  CHECK_THROWS_WITH(printed_rows("n,itn,f\n1,710,1,6\n"), Says("line 2: the row has 4 cells"));
  CHECK_THROWS_WITH(printed_rows("n itn f\n5 1.6\n"), Says("line 2: the row has 2 cells"));
  CHECK_THROWS_WITH(printed_rows("n,itn,f,f\n5,7,1,2\n"), Says("two columns are called 'f'"));
  CHECK_THROWS_WITH(printed_rows("n,itn,f\n5,\"7,100\",1\n"),
                    Says("line 2, column 'itn': '7,100' is ambiguous"));
  CHECK_THROWS_WITH(printed_rows("n;itn;f\n0,5;7.100;1.6e-6\n"), Says("'7.100' is ambiguous"));
  std::string endless = "n,itn,f\n";
  for (int row = 0; row <= 10000; ++row) endless += "5,710,1\n";
  CHECK_THROWS_WITH(printed_rows(endless), Says("limit of 10000 rows"));
}

}  // namespace ravine::test
