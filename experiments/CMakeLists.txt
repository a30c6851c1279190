find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(Threads REQUIRED)

ravine_add_library(experiments)
target_link_libraries(ravine_experiments PUBLIC ravine::testfuncs
                      PRIVATE Boost::program_options fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)

# Each file papers/tables/NAME.cpp defines add_NAME(TableRegistry&), and the printed figures go into the program.
file(GLOB tables CONFIGURE_DEPENDS papers/tables/*.cpp)
foreach(path IN LISTS tables)
  get_filename_component(name ${path} NAME_WE)
  string(APPEND TABLE_DECLARATIONS "void add_${name}(TableRegistry& registry);\n")
  string(APPEND TABLE_CALLS "  add_${name}(registry);\n")
endforeach()
file(GLOB published CONFIGURE_DEPENDS papers/published/*.csv)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${published})
foreach(path IN LISTS published)
  get_filename_component(name ${path} NAME_WE)
  file(READ ${path} text)
  string(APPEND PUBLISHED_TEXTS "  if (name == \"${name}\") return R\"csv(${text})csv\";\n")
endforeach()
configure_file(generated.cpp.in generated.cpp @ONLY)
set(commit_file ${CMAKE_CURRENT_BINARY_DIR}/commit.cpp)
add_custom_target(ravine_commit BYPRODUCTS ${commit_file}
                  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${commit_file}
                          -P ${PROJECT_SOURCE_DIR}/cmake/commit.cmake VERBATIM)
add_dependencies(ravine_experiments ravine_commit)
target_sources(ravine_experiments PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated.cpp ${commit_file})

add_executable(ravine main.cpp)
target_link_libraries(ravine PRIVATE ravine::experiments)
set_target_properties(ravine PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
ravine_set_flags(ravine)

if(RAVINE_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
