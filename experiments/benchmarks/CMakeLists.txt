find_package(benchmark REQUIRED)

add_executable(ravine_benchmarks kernel.cpp)
ravine_set_flags(ravine_benchmarks)
target_include_directories(ravine_benchmarks PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(ravine_benchmarks PRIVATE ravine::testfuncs benchmark::benchmark_main)
set_target_properties(ravine_benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
