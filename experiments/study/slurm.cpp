#include <algorithm>

#include <ravine/experiments/output/file.hpp>
#include <ravine/experiments/study/host.hpp>
#include <ravine/experiments/study/manifest.hpp>
#include <ravine/experiments/study/slurm.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/data/text_file.hpp>
#include <ravine/testfuncs/external/process.hpp>

namespace ravine::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t longest_slurm_line = 1 << 16;

/// Words for bash, on one line, whatever they hold.
std::string shell_words(std::vector<std::string> words) {
  for (std::string& word : words) {
    replace_all(word, "'", R"('\'')");
    replace_all(word, "\n", R"('$'\n'')");
    replace_all(word, "\r", R"('$'\r'')");
    word = concat("'", word, "'");
  }
  return join(words, " ");
}

/// As in "1-3,7".
std::string index_list(const std::vector<Count>& indices) {
  std::vector<std::string> ranges;
  for (std::size_t first = 0, last = 0; first < indices.size(); first = ++last) {
    while (last + 1 < indices.size() && indices[last + 1] == indices[last] + 1) ++last;
    ranges.push_back(concat(indices[first], "-", indices[last]));
  }
  return join(ranges, ",");
}

/// The largest index that the cluster allows in an array. Nothing if it does not tell.
std::optional<Count> largest_index() {
  try {
    Process scontrol({"scontrol", "show", "config"}, {});
    while (const auto line = scontrol.read_line(longest_slurm_line)) {
      const std::vector<std::string> sides = split(*line, '=');
      if (trim(sides[0]) == "MaxArraySize") return parse_count(trim(sides.back())).value_or(0) - 1;
    }
  } catch (const ProcessError&) {
    return std::nullopt;
  }
  return std::nullopt;
}

/// The scripts name the study's folder from where it was submitted, so that they hold none of its absolute
/// path.
class Submitter {
 public:
  Submitter(const fs::path& folder, const Study& study, const Submission& submission)
      : folder_("." / fs::proximate(folder)),
        plan_(freeze(folder_ / "slurm", study)),
        submission_(submission) {}

  /// One array if the cluster takes it, and else several, each within its limit on the index.
  void submit_shards() {
    const std::vector<Count>& shards = submission_.options.shards;
    try {
      return submit_array(shards, 0);
    } catch (const ProcessError&) {
      const Count largest = largest_index().value_or(shards.back());
      if (largest < 1) refuse("cannot submit to Slurm: this cluster's MaxArraySize allows no job arrays");
      if (shards.back() <= largest) throw;
      std::map<Count, std::vector<Count>> by_offset;
      for (const Count shard : shards)
        by_offset[(shard - 1) / largest * largest].push_back((shard - 1) % largest + 1);
      for (const auto& [offset, indices] : by_offset) submit_array(indices, offset);
    }
  }

  std::string submit_report() {
    std::vector<std::string> options = submission_.options.for_report;
    options.push_back("--dependency=afterany:" + join(arrays, ":"));
    return submit("report", shell_words({"report", folder_}), options);
  }

  std::vector<std::string> arrays;  ///< the numbers of their jobs

 private:
  void submit_array(const std::vector<Count>& indices, Count offset) {
    const auto& [shards, given, flags] = submission_;
    std::vector<std::string> options = given.for_shards;
    options.push_back(
        concat("--array=", index_list(indices), given.throttle ? concat("%", *given.throttle) : ""));
    // A throttle counts within one array, so each waits for the one before.
    if (given.throttle && !arrays.empty()) options.push_back("--dependency=afterany:" + arrays.back());
    std::vector<std::string> words{"run", "--plan=" + plan_.string(), "--out=" + folder_.string()};
    words.insert(words.end(), flags.begin(), flags.end());
    const std::string shard = concat(" --shard=\"$((SLURM_ARRAY_TASK_ID + ", offset, "))/", shards, "\"");
    // Under --exclusive, Slurm gives a task the whole node, and says so only in the first of these.
    const bool has_jobs =
        std::ranges::any_of(flags, [](const std::string& flag) { return flag.starts_with("--jobs="); });
    const char* jobs = has_jobs ? "" : R"( --jobs="${SLURM_CPUS_ON_NODE:-${SLURM_CPUS_PER_TASK:-1}}")";
    arrays.push_back(submit(offset == 0 ? "shard" : concat("shard-from-", offset + 1),
                            shell_words(words) + shard + jobs, options));
  }

  /// Writes the script, and returns the number of its job.
  std::string submit(const std::string& name, const std::string& arguments,
                     std::vector<std::string> options) {
    const fs::path script = folder_ / "slurm" / (name + ".sh");
    write_file(script, concat("#!/bin/bash\ncd \"${SLURM_SUBMIT_DIR:-.}\" || exit\nexec ",
                              shell_words(host().command), " ", arguments, "\n"));
    // In the name of a log, Slurm takes % for a pattern, and a backslash turns all patterns off.
    std::string logs = fs::canonical(script.parent_path());
    replace_all(logs, "%", "%%");
    const std::string log =
        logs.find('\\') == std::string::npos ? concat(logs, "/", name, "-%j.log") : "/dev/null";
    options.insert(options.begin(), {"sbatch", "--parsable", "--job-name=ravine-" + name, "--output=" + log});
    options.push_back(script);
    Process sbatch(options, {});
    std::string job;
    while (const auto line = sbatch.read_line(longest_slurm_line))
      job = trim(line->substr(0, line->find(';')));
    if (const std::string ending = sbatch.ending(); !ending.empty() || !parse_count(job))
      sbatch.fail(ending.empty() ? "gave no job number" : ending);
    return job;
  }

  fs::path folder_, plan_;
  const Submission& submission_;
};

}  // namespace

std::string submit_to_slurm(const fs::path& folder, const Study& study, const Submission& submission) {
  Submitter submitter(folder, study, submission);
  const auto arrays = [&] {
    return concat(submitter.arrays.size() > 1 ? "jobs " : "job ", join(submitter.arrays, ", "));
  };
  try {
    submitter.submit_shards();
    const std::string report = submitter.submit_report();
    return concat("Submitted ", counted(submission.options.shards.size(), "shard"), " as ", arrays(),
                  ". Job ", report, " then writes ", (folder / "report.html").string(), ". The logs are in ",
                  (folder / "slurm").string(), ".\n");
  } catch (const ProcessError& error) {
    refuse(submitter.arrays.empty()
               ? "cannot submit to Slurm: "
               : concat("shards run as ", arrays(), ", but what follows them does not: "),
           error.what());
  }
}

}  // namespace ravine::detail
