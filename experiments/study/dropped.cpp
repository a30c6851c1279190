#include <algorithm>
#include <set>

#include <ravine/experiments/study/dropped.hpp>
#include <ravine/experiments/study/records.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/data/text_file.hpp>

namespace ravine::detail {
namespace {

/// The first thing about this run that the new study does not have.
std::string what_went(const Study& before, const GridPoint& at, const Study& after) {
  const Subject &function = before.functions[at.function], &method = before.methods[at.method];
  const auto gone = [](const char* kind, const Subject& subject, const auto& subjects) {
    const bool edited = std::ranges::count(subjects, subject.spec, &Subject::spec) > 0;
    return concat(edited ? "the earlier content of " : kind, quote(subject.spec));
  };
  const auto kept = std::ranges::find(after.functions, function.key, &Subject::key);
  if (kept == after.functions.end()) return gone("the function ", function, after.functions);
  if (std::ranges::count(after.methods, method.key, &Subject::key) == 0)
    return gone("the method ", method, after.methods);
  if (const Index n = before.size(at).n; std::ranges::count(kept->sizes, n, &StudyFunction::Size::n) == 0)
    return concat("n = ", n);
  if (const double eps = before.eps[at.eps]; std::ranges::count(after.eps, eps) == 0)
    return concat("eps = ", eps);
  if (const auto radius = before.radii[at.radius]; std::ranges::count(after.radii, radius) == 0)
    return radius ? concat("the radius ", *radius) : "the functions' own radii";
  return at.repeat >= after.repeat ? "the further repeats" : "the earlier limits";
}

}  // namespace

std::string dropped_runs(const std::filesystem::path& folder, const Study& before, const Study& after) {
  constexpr std::size_t most_named = 6;
  const std::vector<Key> keys = after.keys();
  std::vector<GridPoint> dropped = before.grid();
  std::erase_if(dropped,
                [&](const GridPoint& at) { return std::ranges::binary_search(keys, before.key(at)); });
  if (dropped.empty()) return "";
  const Records records = read_records(folder, before.build);
  std::erase_if(dropped, [&](const GridPoint& at) { return !records.contains(before.key(at)); });
  if (dropped.empty()) return "";
  std::set<std::string> causes;
  for (const GridPoint& at : dropped) {
    if (causes.size() <= most_named) causes.insert(what_went(before, at, after));
  }
  std::vector<std::string> named(causes.begin(), causes.end());
  if (named.size() > most_named) named.back() = "and more";
  return concat(
      "This drops ", dropped.size(), dropped.size() == 1 ? " finished run" : " finished runs",
      " from the study in ", shown_path(folder), ": those of ", join(named, ", "),
      ".\nTheir records stay, and the earlier command brings them back. To extend a study, use --add.\n");
}

}  // namespace ravine::detail
