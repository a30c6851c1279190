// Wherever a user may ask for a maximum in another way than ravine has, the answer is the same.
#pragma once

#include <algorithm>
#include <cctype>
#include <string>

namespace ravine::detail {

inline constexpr const char* how_to_maximise =
    "ravine minimises, unless it is given the flag --maximise, or maximise = true in a file";

inline bool asks_for_maximum(std::string word) {
  std::ranges::transform(word, word.begin(),
                         [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  return word == "max" || word == "maximum" || word == "maximize" || word == "maximise" || word == "sense";
}

}  // namespace ravine::detail
