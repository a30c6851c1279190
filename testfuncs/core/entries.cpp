#include <ravine/testfuncs/core/entries.hpp>

namespace ravine::detail {

void add_scalable(FunctionRegistry& registry, const std::string& name, const std::string& summary,
                  const decltype(FunctionEntry::make)& make) {
  registry.add({.name = name,
                .summary = summary,
                .source = "Haarala, Miettinen and Mäkelä (2004)",
                .sets = {"standard", "scalable"},
                .least_n = 2,
                .make = make});
}

Parameter merit_parameter() {
  return {"merit", "max-square", "of the residuals: max-square, max-abs, sum-abs or sum-square"};
}

Merit read_merit(const Arguments& arguments) {
  return arguments.choice<Merit>("merit", {"max-square", "max-abs", "sum-abs", "sum-square"});
}

}  // namespace ravine::detail
