# The flags of every target. Contraction is off, so that results do not depend on the compiler's choice of
# fused multiply-adds.
function(ravine_set_flags target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno -fno-trapping-math
                                           $<$<BOOL:${RAVINE_WERROR}>:-Werror>)
  # g++ 12 warns of the inactive members of every std::variant that is moved.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
endfunction()

# The library ravine::NAME, from the current folder. A link in the build tree makes its headers <ravine/NAME/…>
# for the targets that depend on it and for no others, so an include that points the wrong way does not compile.
function(ravine_add_library name)
  set(include_root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${include_root}/ravine)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/ravine/${name} SYMBOLIC)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(FILTER sources EXCLUDE REGEX "^(main\\.cpp|benchmarks/)")
  add_library(ravine_${name} ${sources})
  add_library(ravine::${name} ALIAS ravine_${name})
  target_include_directories(ravine_${name} PUBLIC $<BUILD_INTERFACE:${include_root}>)
  target_precompile_headers(ravine_${name} PRIVATE <Eigen/Core> <filesystem> <functional> <map> <random> <variant>)
  ravine_set_flags(ravine_${name})
endfunction()
