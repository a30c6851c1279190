find_package(tomlplusplus 3 ${RAVINE_FIND})
if(tomlplusplus_FOUND)
  ravine_add_library(testfuncs ABOVE solvers USES tomlplusplus::tomlplusplus)
endif()
