cmake_minimum_required(VERSION 3.22)

# The header is the one place that states the version.
file(STRINGS include/cbalance.h version_lines REGEX "^#define CBALANCE_VERSION_")
string(REGEX MATCHALL "[0-9]+" version_parts "${version_lines}")
list(JOIN version_parts . version)
project(cbalance VERSION ${version} LANGUAGES C CXX
  DESCRIPTION "Balancing and scaling of sparse matrices")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(PROJECT_IS_TOP_LEVEL)
  find_package(cmocka CONFIG QUIET)
endif()

option(CBALANCE_LIBRARY_ONLY "For a parent project: define libcbalance alone, and install nothing" OFF)
option(CBALANCE_WITH_CHOLMOD "Offer solver=cholmod, whose supernodal module is under the GPL" ON)
option(CBALANCE_WITH_RBIO "Have the command read Rutherford-Boeing files by RBio, which is under the GPL"
  ${CBALANCE_WITH_CHOLMOD})
option(CBALANCE_WITH_FORTRAN "Build the Fortran module, if there is a compiler" ON)
option(CBALANCE_WITH_PETSC "Build libcbalance_petsc, if PETSc is found" ${PROJECT_IS_TOP_LEVEL})
option(CBALANCE_PKGCONFIG_RPATH "Have pkg-config give programs the run path of the libraries" ON)
option(CBALANCE_WERROR "Treat compiler warnings as errors" OFF)
option(CBALANCE_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(CBALANCE_BUILD_TESTS "Build the tests" ${cmocka_FOUND})
option(CBALANCE_BUILD_BENCHMARKS "Build the benchmarks with the tests" ON)
option(CBALANCE_PRECOMPILE_HEADERS "Precompile the standard headers, for a shorter build" OFF)
set(CBALANCE_SOLVER_FLAGS "" CACHE STRING "A list of further compiler flags for libcbalance alone")

include(GNUInstallDirs)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

include(src/cmake/Dependencies.cmake)

add_library(cbalance_warnings INTERFACE)
target_compile_options(cbalance_warnings INTERFACE
  "$<$<COMPILE_LANGUAGE:C,CXX>:-Wall;-Wextra;-Wpedantic;-Wconversion;-Wshadow>"
  $<$<BOOL:${CBALANCE_WERROR}>:-Werror>)

# Precompiles headers for the first target, and shares them with others that have the same flags.
function(cbalance_precompile_headers first)
  if(NOT CBALANCE_PRECOMPILE_HEADERS)
    return()
  endif()
  target_precompile_headers(${first} PRIVATE <algorithm> <array> <chrono> <cmath> <complex>
    <functional> <memory> <numeric> <optional> <span> <string> <vector>)
  foreach(target IN LISTS ARGN)
    target_precompile_headers(${target} REUSE_FROM ${first})
    target_compile_options(${target} PRIVATE -Wno-error=invalid-pch)
  endforeach()
endfunction()

add_subdirectory(src)
target_compile_options(cbalance_core PRIVATE ${CBALANCE_SOLVER_FLAGS})
target_compile_options(cbalance_api PRIVATE ${CBALANCE_SOLVER_FLAGS})
cbalance_precompile_headers(cbalance_core cbalance_api)
if(CBALANCE_LIBRARY_ONLY)
  return()
endif()
cbalance_precompile_headers(cbalance_io cbalance_tool)

# The pkg-config files name their folders relative to themselves.
file(RELATIVE_PATH prefix_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" prefix_from_pkgconfig ${prefix_from_pkgconfig})
cmake_path(APPEND pc_libdir "\${prefix}" ${CMAKE_INSTALL_LIBDIR})
cmake_path(APPEND pc_includedir "\${prefix}" ${CMAKE_INSTALL_INCLUDEDIR})
if(CBALANCE_PKGCONFIG_RPATH)
  set(pc_rpath "-Wl,-rpath,\${libdir}")
endif()

if(CBALANCE_WITH_FORTRAN)
  # check_language would remember a failure, and miss a compiler that is installed later.
  if(NOT CMAKE_Fortran_COMPILER)
    unset(CMAKE_Fortran_COMPILER CACHE)
  endif()
  include(CheckLanguage)
  check_language(Fortran)
  if(CMAKE_Fortran_COMPILER)
    enable_language(Fortran)
    add_subdirectory(bindings/fortran)
  endif()
endif()
if(CBALANCE_WITH_PETSC)
  add_subdirectory(bindings/petsc)
endif()
include(src/cmake/Package.cmake)

if(CBALANCE_BUILD_TESTS)
  enable_testing()
endif()
if(CBALANCE_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(CBALANCE_BUILD_TESTS)
  add_subdirectory(test)
endif()
