cmake_minimum_required(VERSION 3.20)
project(ravine VERSION 0.1.0 LANGUAGES CXX)

option(RAVINE_BUILD_TESTS "Build the tests" OFF)
option(RAVINE_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(RAVINE_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/targets.cmake)

add_subdirectory(solvers)
add_subdirectory(testfuncs)
add_subdirectory(experiments)
if(RAVINE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
