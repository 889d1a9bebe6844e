# libcbalance_petsc, if there is a PETSc that it can use. PKG_CONFIG_PATH chooses among several.
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(PETSC QUIET IMPORTED_TARGET GLOBAL PETSc>=3.18)
endif()
if(PETSC_FOUND)
  find_package(MPI QUIET COMPONENTS C)
  find_file(configuration petscconf.h HINTS ${PETSC_INCLUDE_DIRS} NO_CACHE)
endif()
if(configuration)
  file(STRINGS ${configuration} scalars REGEX "^#define PETSC_USE_(COMPLEX|REAL_DOUBLE) ")
endif()
if(NOT MPI_C_FOUND OR NOT scalars MATCHES "REAL_DOUBLE" OR scalars MATCHES "COMPLEX")
  message(STATUS "No PETSc with MPI and real doubles was found: libcbalance_petsc is skipped.")
  return()
endif()

add_library(cbalance_petsc SHARED
  apply.cpp
  by_core.cpp
  checks.cpp
  context.cpp
  distributed.cpp
  errors.cpp
  halo.cpp
  ksp_solver.cpp
  obstacles.cpp
  options.cpp
  share.cpp
  solve.cpp
  views.cpp)
add_library(cbalance::petsc ALIAS cbalance_petsc)
target_include_directories(cbalance_petsc
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_options(cbalance_petsc PRIVATE -ffp-contract=off)
target_link_libraries(cbalance_petsc
  PUBLIC cbalance::cbalance $<BUILD_INTERFACE:PkgConfig::PETSC> $<BUILD_INTERFACE:MPI::MPI_C>
  PRIVATE cbalance_archive cbalance_warnings)
if(NOT APPLE)
  target_link_options(cbalance_petsc PRIVATE LINKER:--no-undefined
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/cbalance_petsc.map)
endif()
set_target_properties(cbalance_petsc PROPERTIES
  EXPORT_NAME petsc
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON
  INSTALL_RPATH $ORIGIN
  INSTALL_RPATH_USE_LINK_PATH ON)
cbalance_precompile_headers(cbalance_petsc)

configure_file(cbalance-petsc.pc.in cbalance-petsc.pc @ONLY)
install(TARGETS cbalance_petsc EXPORT cbalance-targets)
install(FILES include/cbalance_petsc.h TYPE INCLUDE)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/cbalance-petsc.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
