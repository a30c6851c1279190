// A number as a paper prints it, and the values that its digits stand for.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ravine::detail {

struct Spelling {
  std::string plain;             ///< with the same digits, as ravine writes numbers: 1.2e-3, -0.5, 2/243
  char mark = 0;                 ///< the decimal mark that was typed, if any
  bool maybe_thousands = false;  ///< as in 1,234 or 1.234
};

/// Takes what `read_number` takes, fractions, and powers of ten such as 1.2·10^-3, 1.2×10⁻³ and 1.2(-3).
std::optional<Spelling> respell(std::string_view typed);

struct PrintedNumber {
  double value;
  double slack;  ///< how far a value may lie from it, and still have these digits

  /// A decimal may be off by one unit in its last place, since some papers truncate. A whole number is taken
  /// as rounded, so that counts must be equal. A fraction is exact.
  static std::optional<PrintedNumber> of(const std::string& plain);

  [[nodiscard]] bool stands_for(double computed) const;
};

}  // namespace ravine::detail
