# The flags of every target. Contraction is off, so that results do not depend on the compiler's choice of
# fused multiply-adds.
function(ravine_set_flags target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<NOT:$<BOOL:${CMAKE_UNITY_BUILD}>>:-Wshadow>
                                           -ffp-contract=off -fno-math-errno -fno-trapping-math
                                           $<$<BOOL:${RAVINE_WERROR}>:-Werror> "$<$<CONFIG:>:-O3;-DNDEBUG>")
  # g++ 12 warns of the inactive members of every std::variant that is moved.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
endfunction()

# ravine_add_library(NAME [ABOVE lower] [USES packages...]) makes two libraries from the current folder.
#
# ravine::NAME is shared, and exports only ravine's own symbols. In a static one, the linker would mix its copies of
# Eigen's templates with those of a program that is built for other instructions.
#
# ravine_NAME_static is for the program, the tests and the benchmarks.
#
# A link in the build tree makes the headers <ravine/NAME/…> for the targets that depend on it and for no others, so
# an include that points the wrong way does not compile.
function(ravine_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" ABOVE USES)
  set(include_root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${include_root}/ravine)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/ravine/${name} SYMBOLIC)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(FILTER sources EXCLUDE REGEX "^(main\\.cpp|benchmarks/)")

  set(shared ravine_${name})
  set(static ravine_${name}_static)
  add_library(${static} STATIC ${sources})
  target_precompile_headers(${static} PRIVATE <Eigen/Core> <filesystem> <functional> <map> <random> <variant>)
  set_target_properties(${static} PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(${static} PRIVATE -fno-semantic-interposition)
  ravine_set_flags(${static})

  add_library(${shared} SHARED $<TARGET_OBJECTS:${static}>)
  add_library(ravine::${name} ALIAS ${shared})
  add_dependencies(${shared} ${static})
  if(NOT APPLE) # whose linker has neither option, and keeps each library's symbols apart by itself
    target_link_options(${shared} PRIVATE LINKER:-Bsymbolic-functions
                                          LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
  endif()
  set_target_properties(${shared} PROPERTIES EXPORT_NAME ${name} VERSION ${PROJECT_VERSION}
                                             INSTALL_RPATH $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>
                                             LINKER_LANGUAGE CXX
                                             SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

  foreach(target ${shared} ${static})
    target_compile_features(${target} PUBLIC cxx_std_20)
    target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${include_root}>)
    target_link_libraries(${target} PRIVATE ${arg_USES})
  endforeach()
  if(arg_ABOVE)
    target_link_libraries(${shared} PUBLIC ravine_${arg_ABOVE})
    target_link_libraries(${static} PUBLIC ravine_${arg_ABOVE}_static)
  endif()
endfunction()

# ravine_embed(VARIABLE PATTERN...) sets the variable to the C++ initialisers {"file name", R"text(content)text"} of
# the files that match, for configure_file.
function(ravine_embed variable)
  file(GLOB paths CONFIGURE_DEPENDS ${ARGN})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${paths})
  set(texts "")
  foreach(path IN LISTS paths)
    get_filename_component(name ${path} NAME)
    file(READ ${path} text)
    string(APPEND texts "      {\"${name}\", R\"text(${text})text\"},\n")
  endforeach()
  set(${variable} "${texts}" PARENT_SCOPE)
endfunction()

# ravine_set_plugin(TARGET FOLDER FILE...) is for a module that an interpreter loads. It gets its own copy of the
# libraries, whose symbols stay hidden, and goes into FOLDER of the build tree, beside links to the files.
function(ravine_set_plugin target folder)
  ravine_set_flags(${target})
  target_link_libraries(${target} PRIVATE ravine_experiments_static)
  target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL LINKER:-Bsymbolic)
  set_target_properties(${target} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${folder})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/${folder})
  foreach(path IN LISTS ARGN)
    get_filename_component(name ${path} NAME)
    file(CREATE_LINK ${path} ${PROJECT_BINARY_DIR}/${folder}/${name} SYMBOLIC)
  endforeach()
endfunction()
