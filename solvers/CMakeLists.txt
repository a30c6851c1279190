find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(hwy 1.0 REQUIRED)

ravine_add_library(solvers)
target_link_libraries(ravine_solvers PUBLIC Eigen3::Eigen PRIVATE hwy::hwy)
target_compile_definitions(ravine_solvers PUBLIC EIGEN_MAX_ALIGN_BYTES=64)
