// ravine only minimises. Wherever a user may ask for a maximum, the answer is the same.
#pragma once

#include <algorithm>
#include <cctype>
#include <string>

namespace ravine::detail {

inline constexpr const char* how_to_maximise =
    "ravine minimises; for the maximum of f, minimise -(f), and change the sign of the value that comes out";

inline bool asks_for_maximum(std::string word) {
  std::ranges::transform(word, word.begin(),
                         [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  return word == "max" || word == "maximum" || word == "maximize" || word == "maximise" || word == "sense";
}

}  // namespace ravine::detail
