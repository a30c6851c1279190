#include "support/helpers.hpp"

namespace ravine::test {

TEST_CASE("the reference list is that of the registries") {
  if (!has_nlopt()) return;
  INFO("renew it with: ravine list > docs/reference.txt");
  CHECK(read_file(RAVINE_SOURCE_DIR "/docs/reference.txt") == command({"list"}).out);
}

}  // namespace ravine::test
