#include "support/helpers.hpp"

namespace ravine::test {

TEST_CASE("a spec has fractions, blanks and quoted values") {
  const Spec spec = Spec::parse(R"( f : ratio = 6/5 , data="a,b:c.csv" )");
  const Arguments arguments(spec, {{"ratio", "1", ""}, {"data", "", ""}, {"k", "12", ""}, {"seed", "", ""}});
  CHECK(spec.name == "f");
  CHECK(arguments.number("ratio") == 1.2);
  CHECK(arguments.text("data") == "a,b:c.csv");
  CHECK(arguments.integer("k") == 12);
  CHECK_FALSE(arguments.has("seed"));
  CHECK_THROWS_WITH(arguments.integer("ratio"), Says("ratio must be a whole number"));
}

TEST_CASE("any spec reads back from its text") {
  Random random(1);
  const auto word = [&] {
    const std::string letters = "ab,:\"= []/";
    std::string text(1 + random.below(6), ' ');
    for (char& letter : text) letter = letters[random.below(static_cast<Index>(letters.size()))];
    return text;
  };
  for (int trial = 0; trial < 2000; ++trial) {
    const Spec spec{word(), {{"a", word()}, {"b", word()}}};
    CAPTURE(spec.text());
    REQUIRE(Spec::parse(spec.text()).name == spec.name);
    REQUIRE(Spec::parse(spec.text()).values == spec.values);
  }
}

TEST_CASE("a malformed spec is refused") {
  for (const char* text : {"", ":a=1", "f:a", "f:a=", "f:=1", "f:a=1,a=2", "f:a=\"1", "f:a=1,5"}) {
    CAPTURE(text);
    CHECK_THROWS_AS(Spec::parse(text), InputError);
  }
}

TEST_CASE("numbers read back to the same bits") {
  Random random(2);
  for (int trial = 0; trial < 2000; ++trial) {
    const double value = std::ldexp(random.uniform(-1, 1), static_cast<int>(random.below(2040)) - 1020);
    REQUIRE(detail::parse_number(detail::exact_text(value)) == value);
  }
  for (const char* text : {"", "nan", "inf", "1/0", "1e999", "1,5", "1x", "0x10", "+-1", "1/2/3"}) {
    CAPTURE(text);
    CHECK_FALSE(detail::parse_number(text));
  }
}

}  // namespace ravine::test
