#include <ravine/solvers/problem.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine {

void Problem::start_at(const Vector& x) {
  if (x.size() != n())
    detail::refuse("the start x0 has length ", x.size(), ", but the function has n = ", n());
  if (radius) *radius += (x - x0).blueNorm();
  if (scaling) scaling->radius.reset();
  x0 = x;
}

}  // namespace ravine
