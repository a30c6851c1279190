#include <ravine/testfuncs/applied/texts.hpp>
#include <ravine/testfuncs/core/families.hpp>
#include <ravine/testfuncs/formula/definition.hpp>

namespace ravine::detail {

void add_applied(FunctionRegistry& registry) {
  for (const auto& [file, text] : applied_texts()) {
    FunctionEntry entry = parse_function_file(text, std::filesystem::path(file).stem());
    entry.sets = {"applied"};
    entry.least_n = 2;
    registry.add(std::move(entry));
  }
}

}  // namespace ravine::detail
