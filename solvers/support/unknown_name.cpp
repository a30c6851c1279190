// The message for a name that is not known, with the names that the user may have meant.
#include <algorithm>
#include <cctype>
#include <numeric>
#include <set>

#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

/// More guesses than this are no help.
constexpr std::size_t most_guesses = 4;
/// Enough for the methods, or the options of a command, in a few lines of a terminal.
constexpr std::size_t most_listed = 30;
/// One or two letters are a part of too many names, and one slip away from too many others.
constexpr std::size_t shortest_part = 3;
/// In a shorter name, two slips make another word.
constexpr std::size_t shortest_with_two_slips = 8;

/// Closest first.
enum class Likeness { spelling, one_slip_or_beginning, part, two_slips, none };

/// In lower case, and cut at every blank, dash or other sign.
std::vector<std::string> words_of_name(std::string_view name) {
  std::string plain(name);
  for (char& c : plain) {
    const auto letter = static_cast<unsigned char>(c);
    if (letter < 0x80) c = std::isalnum(letter) != 0 ? static_cast<char>(std::tolower(letter)) : ' ';
  }
  return split(plain, ' ');
}

/// The fewest letters to insert, delete, replace, or swap with their neighbour.
std::size_t slips(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1), last = row, before = row;
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    before.swap(last);
    last.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1), last[j] + 1, row[j - 1] + 1});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) row[j] = std::min(row[j], before[j - 2] + 1);
    }
  }
  return row.back();
}

Likeness likeness(const std::vector<std::string>& typed_words, const std::vector<std::string>& known_words) {
  const std::string typed = join(typed_words, ""), known = join(known_words, "");
  const std::size_t shorter = std::min(typed.size(), known.size()),
                    longer = std::max(typed.size(), known.size());
  if (shorter == 0) return Likeness::none;
  if (typed == known) return Likeness::spelling;
  // Indices are neighbours in the alphabet, as i, j and k are.
  if (longer == 1)
    return std::abs(typed[0] - known[0]) == 1 ? Likeness::one_slip_or_beginning : Likeness::none;
  // The work is the product of the lengths, and nobody types a name of a hundred letters.
  const std::size_t distance = longer < 100 ? slips(typed, known) : longer;
  const bool swapped = std::ranges::is_permutation(typed.substr(0, 2), known.substr(0, 2)) && shorter == 2;
  if (distance == 1 && (longer >= shortest_part || swapped)) return Likeness::one_slip_or_beginning;
  if (shorter < shortest_part) return Likeness::none;
  if (known.starts_with(typed)) return Likeness::one_slip_or_beginning;
  if (std::ranges::count(known_words, typed) > 0 || std::ranges::count(typed_words, known) > 0)
    return Likeness::part;
  return distance == 2 && longer >= shortest_with_two_slips ? Likeness::two_slips : Likeness::none;
}

/// 'a', 'b' or 'c'.
std::string quoted_names(std::vector<std::string> names, std::size_t most, const char* conjunction) {
  names.resize(std::min(names.size(), most));
  for (std::string& name : names) name = quote(name);
  const std::string last = names.back();
  names.pop_back();
  return names.empty() ? last : concat(join(names, ", "), conjunction, last);
}

}  // namespace

std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& known) {
  const std::string opening = concat("unknown ", kind, " ", quote(name));
  if (known.empty()) return opening + "; there are none";
  const std::vector<std::string> typed = words_of_name(name);
  std::set<std::string_view> seen;
  std::vector<std::string> distinct, closest;
  Likeness best = Likeness::none;
  for (const std::string& other : known) {
    if (!seen.insert(other).second) continue;
    distinct.push_back(other);
    const Likeness found = likeness(typed, words_of_name(other));
    if (found < best) closest.clear();
    best = std::min(best, found);
    if (found == best) closest.push_back(other);
  }
  if (best != Likeness::none)
    return concat(opening, "; did you mean ", quoted_names(closest, most_guesses, " or "), "?");
  if (distinct.size() == 1) return concat(opening, "; the only one is ", quote(distinct[0]));
  if (distinct.size() <= most_listed)
    return concat(opening, "; the known ones are ", quoted_names(distinct, most_listed, " and "));
  return concat(opening, "; it is like none of the ", distinct.size(), " known ones, which begin with ",
                quoted_names(distinct, most_guesses, " and "));
}

}  // namespace ravine::detail
