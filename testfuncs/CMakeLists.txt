find_package(tomlplusplus 3 REQUIRED)

ravine_add_library(testfuncs)
target_link_libraries(ravine_testfuncs PUBLIC ravine::solvers PRIVATE tomlplusplus::tomlplusplus)
