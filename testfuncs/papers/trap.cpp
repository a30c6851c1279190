// The trap: a convex function of two variables with two points, (0, 1) and (0, −1), that r-mu cannot leave.
#include <ravine/testfuncs/core/entries.hpp>
#include <ravine/testfuncs/core/families.hpp>
#include <ravine/testfuncs/core/small.hpp>

namespace ravine::detail {

void add_trap(FunctionRegistry& registry) {
  const Facts facts{"trap",
                    "the maximum of eight planes, with traps at (0, 1) and (0, -1)",
                    "Stetsyuk, Ivlichev and Ischenko (2015)",
                    {0, 1},
                    true,
                    -1,
                    {0, 0}};
  add_small(
      registry, "papers", facts, +[](const Variables<2>& v) {
        const auto& [x, y] = v;
        return std::array{-10 * x - y - 1, 6 * x - 9 * y - 9,  10 * x - y - 1,  -6 * x - 9 * y - 9,
                          10 * x + y - 1,  -6 * x + 9 * y - 9, -10 * x + y - 1, 6 * x + 9 * y - 9};
      });
}

}  // namespace ravine::detail
