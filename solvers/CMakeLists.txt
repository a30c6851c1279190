find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(hwy 1.0 REQUIRED)

ravine_add_library(solvers)
target_link_libraries(ravine_solvers PUBLIC Eigen3::Eigen PRIVATE hwy::hwy)
target_compile_definitions(ravine_solvers PUBLIC EIGEN_MAX_ALIGN_BYTES=64)

option(RAVINE_WITH_NLOPT "Offer NLopt's methods, if it is installed" ON)
if(RAVINE_WITH_NLOPT)
  find_package(NLopt QUIET CONFIG PATH_SUFFIXES nlopt)
endif()
if(RAVINE_WITH_NLOPT AND NLopt_FOUND)
  target_link_libraries(ravine_solvers PRIVATE ${NLOPT_LIBRARIES})
  target_compile_definitions(ravine_solvers PRIVATE RAVINE_HAVE_NLOPT)
endif()

# The kernels keep arrays of vectors, whose size must be known in advance.
set_source_files_properties(kernels/small.cpp kernels/large.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
                            COMPILE_DEFINITIONS "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

find_package(OpenMP QUIET COMPONENTS CXX)
if(OpenMP_CXX_FOUND)
  target_link_libraries(ravine_solvers PRIVATE OpenMP::OpenMP_CXX)
endif()
# Eigen's own threads would change the order of its sums.
target_compile_definitions(ravine_solvers PRIVATE EIGEN_DONT_PARALLELIZE)
