#include <ravine/testfuncs/applied/texts.hpp>
#include <ravine/testfuncs/core/families.hpp>
#include <ravine/testfuncs/formula/definition.hpp>

namespace ravine::detail {

void add_applied(FunctionRegistry& registry) {
  for (const auto& [name, text] : applied_texts()) {
    FunctionEntry entry = parse_function_file(text, name);
    entry.sets = {"applied"};
    entry.least_n = 2;
    registry.add(std::move(entry));
  }
}

}  // namespace ravine::detail
