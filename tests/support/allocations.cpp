// The linker sends the calls of malloc and operator new here, from the tests and the libraries alike.
#include <atomic>

#include "support/helpers.hpp"

namespace {
std::atomic<ravine::Count> count = 0;
}

extern "C" {
void* __real_malloc(std::size_t size);
void* __real__Znwm(std::size_t size);

void* __wrap_malloc(std::size_t size) {
  ++count;
  return __real_malloc(size);
}

void* __wrap__Znwm(std::size_t size) {
  ++count;
  return __real__Znwm(size);
}
}

ravine::Count ravine::test::allocations() { return count; }
