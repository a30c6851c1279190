cmake_minimum_required(VERSION 3.21)
project(ravine VERSION 0.3.0 LANGUAGES CXX
        DESCRIPTION "Shor's space-dilation methods and trust-region steps, with an experiment harness")

option(RAVINE_BUILD_PROGRAM "Build and install the program with the libraries" ${PROJECT_IS_TOP_LEVEL})
option(RAVINE_BUILD_PYTHON "Build the Python package" OFF)
option(RAVINE_BUILD_OCTAVE "Build the MEX files for Octave" OFF)
option(RAVINE_BUILD_TESTS "Build the tests" OFF)
option(RAVINE_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(RAVINE_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# Most of the compiler's time goes to the same headers and templates, so a user's build takes many files at once.
# A build with tests takes them one by one, which shows a missing include and rebuilds less after an edit.
if(NOT RAVINE_BUILD_TESTS AND NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 32)
  set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()
set(CMAKE_OPTIMIZE_DEPENDENCIES ON) # one static library need not wait for another
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/targets.cmake)

# Without the program, the two upper libraries exist if their packages do, and are built if they are used.
if(NOT (RAVINE_BUILD_PROGRAM OR RAVINE_BUILD_PYTHON OR RAVINE_BUILD_OCTAVE))
  set(RAVINE_ON_DEMAND EXCLUDE_FROM_ALL)
endif()
include(cmake/packages.cmake)
add_subdirectory(solvers)
add_subdirectory(testfuncs ${RAVINE_ON_DEMAND})
add_subdirectory(experiments ${RAVINE_ON_DEMAND})
if(RAVINE_BUILD_PYTHON)
  add_subdirectory(bindings/python)
endif()
if(RAVINE_BUILD_OCTAVE)
  add_subdirectory(bindings/octave)
endif()

if(RAVINE_BUILD_PROGRAM)
  include(cmake/install.cmake)
endif()
if(RAVINE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
