#include "support/helpers.hpp"

namespace ravine::test {

namespace fs = std::filesystem;

TEST_CASE("the commands in the docs succeed") {
  std::vector<fs::path> pages{RAVINE_SOURCE_DIR "/README.md"};
  for (const auto& entry : fs::directory_iterator(RAVINE_SOURCE_DIR "/docs")) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  const TemporaryFolder folder;
  fs::copy(RAVINE_SOURCE_DIR "/docs/examples", folder.path, fs::copy_options::recursive);
  int blocks = 0;
  for (const fs::path& page : pages) {
    const std::string text = read_file(page), opening = "```sh\n";
    for (std::size_t at = text.find(opening); at != std::string::npos;
         at = text.find(opening, at), ++blocks) {
      at += opening.size();
      const std::string script = text.substr(at, text.find("```", at) - at);
      const Answer answer = shell(concat("set -e; cd '", folder / "functions", "'\n", script));
      CAPTURE(page, script, answer.out);
      CHECK(answer.status == 0);
    }
  }
  CHECK(blocks > 10);
}

TEST_CASE("the reference list is that of the registries") {
  if (std::ranges::count(catalog().methods.names(), "nlopt-slsqp") == 0) {
    WARN("SKIPPED: built without NLopt");
    return;
  }
  INFO("renew it with: ravine list > docs/reference.txt");
  CHECK(read_file(RAVINE_SOURCE_DIR "/docs/reference.txt") == command({"list"}).out);
}

}  // namespace ravine::test
