cmake_minimum_required(VERSION 3.21)
project(ravine VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Shor's space-dilation methods and trust-region steps, with an experiment harness")

option(RAVINE_BUILD_PROGRAM "Build and install the program with the libraries" ${PROJECT_IS_TOP_LEVEL})
option(RAVINE_BUILD_TESTS "Build the tests" OFF)
option(RAVINE_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(RAVINE_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/targets.cmake)

# Without the program, the two upper libraries exist if their packages do, and are built if they are used.
if(RAVINE_BUILD_PROGRAM)
  set(RAVINE_FIND REQUIRED)
else()
  set(RAVINE_FIND QUIET)
  set(RAVINE_ON_DEMAND EXCLUDE_FROM_ALL)
endif()
add_subdirectory(solvers)
add_subdirectory(testfuncs ${RAVINE_ON_DEMAND})
add_subdirectory(experiments ${RAVINE_ON_DEMAND})

if(RAVINE_BUILD_PROGRAM)
  include(cmake/install.cmake)
endif()
if(RAVINE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
