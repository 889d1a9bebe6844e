# The wheel has a build of its own, for this machine, which instrumented and cross builds need not repeat.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Release" OR NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF"
   OR CMAKE_CROSSCOMPILING)
  return()
endif()

# This shows the extension to the project's warnings and to clang-tidy.
find_package(Python 3.11 QUIET COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  add_library(python_extension OBJECT ${PROJECT_SOURCE_DIR}/bindings/python/extension/core.cpp)
  target_link_libraries(python_extension PRIVATE cbalance::cbalance Python::Module cbalance_warnings)
  target_compile_definitions(python_extension PRIVATE Py_LIMITED_API=0x030b0000)
  target_compile_options(python_extension PRIVATE -O0)
endif()

foreach(check wheel current debian)
  add_test(NAME python_${check}
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/run" ${check} "${PROJECT_BINARY_DIR}/python")
  set_tests_properties(python_${check} PROPERTIES
    LABELS python SKIP_RETURN_CODE ${CBALANCE_SKIP_CODE} TIMEOUT 1200)
endforeach()
# The wheel takes longest, so it starts first. It is compiled for a short build, with fewer kernels.
set(flags "-O1 -DNDEBUG -DHWY_DISABLED_TARGETS=HWY_SSSE3+HWY_SSE4+HWY_AVX3+HWY_AVX3_DL")
set_tests_properties(python_wheel PROPERTIES FIXTURES_SETUP wheel COST 1000
  ENVIRONMENT "SKBUILD_CMAKE_DEFINE=CMAKE_CXX_FLAGS_RELEASE=${flags}")
set_tests_properties(python_current python_debian PROPERTIES FIXTURES_REQUIRED wheel)
