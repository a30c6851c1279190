# A user's project that fetches ravine from RAVINE_URL.
cmake_minimum_required(VERSION 3.21)
project(fetching LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(ravine GIT_REPOSITORY ${RAVINE_URL} GIT_TAG ${RAVINE_TAG})
FetchContent_MakeAvailable(ravine)

add_executable(minimise ${ravine_SOURCE_DIR}/docs/examples/minimise.cpp)
target_link_libraries(minimise PRIVATE ravine::solvers)
if(TARGET ravine OR TARGET ravine_tests)
  message(FATAL_ERROR "more than the libraries was configured")
endif()
