#include <algorithm>
#include <numeric>
#include <set>

#include <ravine/experiments/study/sbatch_options.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine::detail {
namespace {

enum class Meant { as_array, as_quiet, for_shards, for_report, for_neither };

struct SpecialOption {
  std::string_view name;
  char letter;
  std::size_t shortest;  ///< sbatch takes any abbreviation that is not ambiguous
  bool has_value;
  Meant meant;
  const char* why = "";
};

/// Any other option goes to both jobs.
constexpr std::array<SpecialOption, 7> special_options{{
    {"--array", 'a', 4, true, Meant::as_array},
    {"--quiet", 'Q', 4, false, Meant::as_quiet},  // which would hide the job's number from ravine too
    {"--hold", 'H', 4, false, Meant::for_shards},
    {"--dependency", 'd', 5, true, Meant::for_shards},
    {"--wait", 'W', 6, false, Meant::for_report},
    {"--wrap", 0, 4, true, Meant::for_neither, "the jobs run ravine's own scripts"},
    {"--test-only", 0, 4, false, Meant::for_neither, "it submits nothing that the report could wait for"},
}};

/// Takes "-QHa1-4" apart into "-Q" and "-Ha1-4", for as long as it starts with a switch.
std::vector<std::string> unbundled(const std::vector<std::string>& words) {
  constexpr std::string_view switches = "HOQWsv";
  std::vector<std::string> single;
  for (std::string word : words) {
    for (; word.size() > 2 && word[0] == '-' && switches.find(word[1]) != std::string_view::npos;
         word.erase(1, 1))
      single.push_back(word.substr(0, 2));
    single.push_back(word);
  }
  return single;
}

const SpecialOption* find_special(const std::string& word) {
  const std::string name = word.substr(0, word.find('='));
  const auto* found = std::ranges::find_if(special_options, [&](const SpecialOption& option) {
    const bool by_letter = word.size() > 1 && word[0] == '-' && word[1] == option.letter;
    return by_letter || (name.size() >= option.shortest && option.name.starts_with(name));
  });
  return found == special_options.end() ? nullptr : found;
}

/// Lists and ranges with steps, as in "1-9:2,12".
std::vector<Count> read_indices(const std::string& text, Count shards) {
  std::set<Count> indices;
  for (const std::string& item : split(text, ',')) {
    const std::vector<std::string> stepped = split(item, ':'), ends = split(stepped[0], '-');
    const Count first = parse_count(ends[0]).value_or(0), last = parse_count(ends.back()).value_or(0);
    const Count step = stepped.size() > 1 ? parse_count(stepped[1]).value_or(0) : 1;
    if (stepped.size() > 2 || ends.size() > 2 || first < 1 || last < first || last > shards || step < 1)
      refuse("sbatch's --array names ", quote(item), ", but --slurm ", shards, " makes the shards 1 to ",
             shards, "; for a throttle alone, write --array=%4");
    for (Count index = first; index <= last; index += step) indices.insert(index);
  }
  return {indices.begin(), indices.end()};
}

void read_array(const std::string& text, Count all_shards, SbatchOptions& options) {
  const std::size_t percent = text.find('%');
  if (percent != 0) options.shards = read_indices(text.substr(0, percent), all_shards);
  if (percent == std::string::npos) return;
  options.throttle = parse_count(text.substr(percent + 1));
  if (options.throttle.value_or(0) < 1)
    refuse("the throttle in sbatch's --array=", text, " must be a whole number from 1");
}

}  // namespace

SbatchOptions::SbatchOptions(const std::vector<std::string>& words, Count all_shards) : shards(all_shards) {
  std::iota(shards.begin(), shards.end(), 1);
  const std::vector<std::string> single = unbundled(words);
  for (std::size_t k = 0; k < single.size(); ++k) {
    const std::string& word = single[k];
    const SpecialOption* option = find_special(word);
    if (option == nullptr) {
      for_shards.push_back(word);
      for_report.push_back(word);
      continue;
    }
    if (option->meant == Meant::for_neither)
      refuse("sbatch's ", option->name, " does not go with --slurm: ", option->why);
    const std::size_t name_end = word.starts_with("--") ? std::min(word.find('='), word.size() - 1) + 1 : 2;
    std::string value = word.substr(name_end);
    if (option->has_value && value.empty()) {
      if (++k == single.size()) refuse("sbatch's ", option->name, " needs a value");
      value = single[k];
    }
    const std::string whole = concat(option->name, option->has_value ? "=" : "", value);
    if (option->meant == Meant::as_array) read_array(value, all_shards, *this);
    if (option->meant == Meant::as_quiet) quiet = true;
    if (option->meant == Meant::for_shards) for_shards.push_back(whole);
    if (option->meant == Meant::for_report) for_report.push_back(whole);
  }
}

}  // namespace ravine::detail
