#pragma once

#include <ravine/testfuncs/formula/syntax.hpp>

namespace ravine::detail {

struct Token {
  enum class Kind { number, name, symbol, quotation, end };

  Kind kind;
  std::string text;
  std::size_t offset;
};

/// Ends with a token of the kind `end`. Signs pasted from a paper, such as − × ≤ ² and ₁, come out as plain
/// ones.
std::vector<Token> tokenise(const std::shared_ptr<const Source>& source);

}  // namespace ravine::detail
