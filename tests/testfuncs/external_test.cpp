#include <thread>

#include "support/helpers.hpp"

namespace ravine::test {
namespace {

/// The script runs beside a child of its own, whose number it leaves in a file.
std::string program(const TemporaryFolder& folder, const std::string& script) {
  folder.write("f.sh", "sleep 600 & echo $! > child\n" + script);
  return folder.write("f.toml", "n = 1\ncommand = ['sh', 'f.sh']\n[params]\nw = 7");
}

bool child_is_gone(const TemporaryFolder& folder) {
  const std::string stat = concat("/proc/", std::stoi(read_file(folder / "child")), "/stat");
  const auto gone = [&] { return read_file(stat).find("(sleep) S") == std::string::npos; };
  for (int k = 0; k < 1000 && !gone(); ++k) std::this_thread::sleep_for(std::chrono::milliseconds(10));
  return gone();
}

}  // namespace

TEST_CASE("the example programs give the count of the built-in function") {
  const std::string language = GENERATE("python", "octave");
  const Problem problem =
      problem_of(concat(RAVINE_SOURCE_DIR "/docs/examples/functions/", language, ".toml"));
  const Result result = solve("emshor", problem, {.eps = 1e-5, .time_limit = 120, .radius = 5});
  CAPTURE(language, result.message);
  CHECK(result.iterations == 710);
}

TEST_CASE("a program that dies, hangs or talks nonsense gets a clear status and leaves nothing behind") {
  const auto [script, status, message] = GENERATE(table<std::string, Status, std::string>(
      {{"echo \"no licence for $RAVINE_PARAM_w\" >&2; exit 3", Status::failed,
        "exited with status 3; its error output ends: no licence for 7"},
       {"read x; kill -9 $$", Status::failed, "killed by a signal"},
       {"read x; echo hello; sleep 600", Status::failed, "answered 'hello' in place of 2 numbers"},
       {"while read x; do printf '1 1\\n1 1\\n'; done", Status::failed, "more than one line"},
       {"read x; yes | tr -d '\\n'", Status::failed, "a line of more than"},
       {"echo thinking >&2; sleep 600", Status::time_limit, "its error output ends: thinking"},
       {"while read x; do echo NaN 0; done", Status::not_finite, "not finite"}}));
  const TemporaryFolder folder;
  const Result result = solve("r-alpha", problem_of(program(folder, script)),
                              {.time_limit = status == Status::time_limit ? 1 : 120});
  CHECK(result.status == status);
  CHECK_THAT(result.message, Says(message));
  CHECK(child_is_gone(folder));
}

TEST_CASE("a program goes even when ravine is killed, and one that is missing is named") {
  const TemporaryFolder folder;
  shell(concat("ravine solve --function ", program(folder, "sleep 600"), " & until [ -s ", folder / "child",
               " ]; do sleep 0.02; done; kill -9 $!"));
  CHECK(child_is_gone(folder));
  CHECK_THAT(solve("r-alpha", problem_of(folder.write("g.toml", "n = 1\ncommand = ['./absent']"))).message,
             Says("cannot start './absent'"));
}

}  // namespace ravine::test
