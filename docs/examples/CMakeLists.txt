cmake_minimum_required(VERSION 3.21)
project(ravine_examples LANGUAGES CXX)

find_package(ravine 0.1 REQUIRED)
enable_testing()

# example(NAME LIBRARY [ARGUMENT...]); each exits with 0 only if its answer is right.
function(example name library)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE ${library})
  add_test(NAME ${name} COMMAND ${name} ${ARGN})
endfunction()

example(minimise ravine::solvers)
example(step ravine::solvers)
example(block_dual ravine::solvers)
example(own_catalog ravine::experiments solve --function bowl:depth=3 --method halving --stop target)
