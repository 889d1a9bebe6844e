# The exit code of a program that had nothing to test.
set(CBALANCE_SKIP_CODE 77)

# Tests spend their time in the library, so they are compiled for a short build.
set(CBALANCE_TEST_OPTIMIZATION $<$<NOT:$<CONFIG:Debug>>:-O1>)

# cbalance_add_test(name SOURCES file... [LIBRARIES target...] [LABELS label...])
# Builds the program test_<name> and hands it to CTest as <name>. Its sources define tests with
# common/unit.hpp, or bring a main() of their own.
function(cbalance_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES;LABELS")
  add_executable(test_${name} ${arg_SOURCES})
  target_link_libraries(test_${name} PRIVATE ${arg_LIBRARIES} cbalance_unit cbalance_warnings)
  target_compile_options(test_${name} PRIVATE ${CBALANCE_TEST_OPTIMIZATION})
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES
    LABELS "${arg_LABELS}" SKIP_RETURN_CODE ${CBALANCE_SKIP_CODE} TIMEOUT 600)
endfunction()

add_subdirectory(common)
file(GLOB lists RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS */CMakeLists.txt)
list(REMOVE_ITEM lists common/CMakeLists.txt)
if(NOT CBALANCE_BUILD_BENCHMARKS)
  list(REMOVE_ITEM lists bench/CMakeLists.txt)
endif()
set(targets cbalance_unit)
foreach(list IN LISTS lists)
  get_filename_component(folder "${list}" DIRECTORY)
  add_subdirectory("${folder}")
  get_directory_property(added DIRECTORY "${folder}" BUILDSYSTEM_TARGETS)
  list(APPEND targets ${added})
endforeach()

# Only targets with the same flags can share headers: GCC 12 crashes if the optimisation differs,
# and cbalance_core and PETSc pass on flags of their own.
foreach(target IN LISTS targets)
  get_target_property(libraries ${target} LINK_LIBRARIES)
  get_target_property(options ${target} COMPILE_OPTIONS)
  if(options STREQUAL CBALANCE_TEST_OPTIMIZATION
     AND NOT libraries MATCHES "cbalance_(core|internal)|petsc")
    list(APPEND plain_targets ${target})
  endif()
endforeach()
cbalance_precompile_headers(cbalance_testing ${plain_targets})
