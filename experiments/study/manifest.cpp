#include <ravine/experiments/output/file.hpp>
#include <ravine/experiments/study/json.hpp>
#include <ravine/solvers/core/text.hpp>
#include <ravine/testfuncs/data/text_file.hpp>

namespace ravine::detail {
namespace {

namespace fs = std::filesystem;

constexpr int format = 1;

Json subject_json(const Subject& subject) {
  return {{"spec", subject.name}, {"resolved", subject.resolved}, {"key", key_text(subject.key)}};
}
Subject read_subject(const Json& json) {
  return {json.at("spec"), json.at("resolved"), read_key(json.at("key"))};
}

Json study_json(const Study& study) {
  Json json;
  for (const StudyFunction& function : study.functions) {
    Json& entry = json["functions"].emplace_back(subject_json(function));
    for (const auto& [n, f_star, convex, saddle] : function.sizes)
      entry["sizes"].push_back(
          {{"n", n}, {"f_star", or_null(f_star)}, {"convex", convex}, {"saddle", saddle}});
  }
  for (const Subject& method : study.methods) json["methods"].push_back(subject_json(method));
  const Options& limits = study.limits;
  json.update({{"eps", study.eps},
               {"repeat", study.repeat},
               {"stop", limits.stop == Stop::own ? "own" : "target"},
               {"max_iter", or_null(limits.max_iterations)},
               {"max_evals", or_null(limits.max_evaluations)},
               {"time_limit", or_null(limits.time_limit)},
               {"radius", or_null(limits.radius)},
               {"check", check_modes[static_cast<std::size_t>(limits.check)]}});
  return json;
}

Study read_study(const Json& manifest) {
  const Json& json = manifest.at("study");
  Study study{.eps = json.at("eps"), .repeat = json.at("repeat"), .build = read_key(manifest.at("build"))};
  double problems = 0;
  for (const Json& entry : json.at("functions")) {
    auto& sizes = study.functions.emplace_back(StudyFunction{read_subject(entry)}).sizes;
    for (const Json& size : entry.at("sizes")) {
      sizes.push_back({size.at("n"), {}, size.at("convex"), size.at("saddle")});
      read_optional(size, "f_star", sizes.back().f_star);
      ++problems;
    }
  }
  for (const Json& entry : json.at("methods")) study.methods.push_back(read_subject(entry));
  const double runs = problems * static_cast<double>(study.methods.size() * study.eps.size()) *
                      static_cast<double>(study.repeat);
  if (runs < 1 || runs > most_runs) throw std::out_of_range(concat("it has ", runs, " runs"));
  study.limits.stop = json.at("stop") == "own" ? Stop::own : Stop::target;
  read_optional(json, "max_iter", study.limits.max_iterations);
  read_optional(json, "max_evals", study.limits.max_evaluations);
  read_optional(json, "time_limit", study.limits.time_limit);
  read_optional(json, "radius", study.limits.radius);
  const auto check = std::ranges::find(check_modes, json.value("check", "auto"));
  if (check == check_modes.end()) throw std::out_of_range("its 'check' is unknown");
  study.limits.check = static_cast<CheckMode>(check - check_modes.begin());
  for (const char* name : {"version", "commit", "compiler", "processor", "vector_target"})
    study.made_by.emplace_back(name, manifest.value(name, ""));
  return study;
}

/// Null unless the folder has a manifest of ravine's.
Json own_manifest(const fs::path& folder) {
  const fs::path path = folder / "manifest.json";
  if (std::error_code ignored; !fs::is_regular_file(path, ignored)) return nullptr;
  const auto shallow = [](int depth, Json::parse_event_t, Json&) { return depth < 20; };
  Json json = Json::parse(read_text(path), shallow, false);
  if (!json.is_object() || json["program"] != "ravine") return nullptr;
  if (json["format"] != format)
    refuse(shown_path(path), " has format ", json["format"].dump(),
           ", which needs a newer ravine; this one reads format ", format);
  return json;
}

void store(const fs::path& folder, const Study& study) {
  Json json{{"format", format}, {"program", "ravine"}};
  for (const auto& [name, value] : study.made_by) json[name] = value;
  json["build"] = key_text(study.build);
  json["study"] = study_json(study);
  write_file(folder / "manifest.json", json_text(json, 2));
}

Study read_manifest(const fs::path& folder) {
  const Json json = own_manifest(folder);
  if (json.is_null())
    refuse(shown_path(folder), " holds no study: it has no manifest.json from 'ravine run'");
  try {
    return read_study(json);
  } catch (const std::exception& error) {
    refuse(shown_path(folder / "manifest.json"), " is damaged: ", error.what());
  }
}

std::vector<Key> sorted_keys(const Study& study) {
  std::vector<Key> keys;
  for (const GridPoint& at : study.grid()) keys.push_back(study.key(at));
  std::ranges::sort(keys);
  return keys;
}

}  // namespace

void write_manifest(const fs::path& folder, const Study& study) {
  prepare_folder(folder);
  // Listed before the manifest is read: another shard may be making the folder at this moment.
  bool has_files = false;
  for (const auto& entry : fs::directory_iterator(folder))
    has_files = has_files || !entry.path().filename().string().starts_with(".manifest.json.");
  if (has_files && own_manifest(folder).is_null())
    refuse("the folder ", shown_path(folder),
           " holds files, and no study of ravine's; choose a new or empty one");
  store(folder, study);
}

Study adopt_study(const fs::path& folder) {
  std::vector<fs::path> shards;
  bool has_others = false;
  std::error_code no_folder;
  for (const auto& entry : fs::directory_iterator(folder, no_folder)) {
    const bool is_shard = entry.is_directory() && !own_manifest(entry.path()).is_null();
    if (is_shard) shards.push_back(entry.path());
    has_others = has_others || !is_shard;
  }
  if (shards.empty() || fs::exists(folder / "records")) return read_manifest(folder);
  if (has_others && own_manifest(folder).is_null())
    refuse(shown_path(folder), " holds shards, but also files that ravine did not make");
  std::ranges::sort(shards);
  Study study = read_manifest(shards[0]);
  const std::vector<Key> keys = sorted_keys(study);
  for (const fs::path& shard : shards) {
    if (sorted_keys(read_manifest(shard)) != keys)
      refuse(shown_path(shards[0]), " and ", shown_path(shard), " hold different studies");
  }
  store(folder, study);
  return study;
}

}  // namespace ravine::detail
