ravine_add_library(testfuncs)
target_link_libraries(ravine_testfuncs PUBLIC ravine::solvers)
