find_package(OpenMP COMPONENTS CXX)

# Everything behind the C interface. The tests of single parts link it directly.
add_library(cbalance_core OBJECT
  support/arena.cpp
  support/monitor.cpp
  support/status.cpp
  support/team.cpp
  kernels/kernels.cpp
  graph/assignment.cpp
  graph/components.cpp
  graph/entries.cpp
  graph/graph.cpp
  graph/matching.cpp
  graph/max_flow.cpp
  graph/network.cpp
  graph/plain_weights.cpp
  graph/row_passes.cpp
  graph/structure.cpp
  laplacian/chain.cpp
  laplacian/chain_builder.cpp
  laplacian/cholesky.cpp
  laplacian/conjugate_gradients.cpp
  laplacian/link_pool.cpp
  laplacian/null_space.cpp
  laplacian/oracle.cpp
  laplacian/partition.cpp
  laplacian/schur.cpp
  laplacian/sdd_solver.cpp
  laplacian/sdd_system.cpp
  laplacian/shared_level.cpp
  optimize/accelerated_sweeps.cpp
  optimize/barrier.cpp
  optimize/descent.cpp
  optimize/hessian.cpp
  optimize/interior_point.cpp
  optimize/log_fit.cpp
  optimize/newton.cpp
  optimize/objective.cpp
  optimize/oracle_method.cpp
  optimize/oracle_step.cpp
  optimize/ruiz.cpp
  optimize/soft_targets.cpp
  optimize/sweeps.cpp
  solve/continuation.cpp
  solve/distributed.cpp
  solve/explain.cpp
  solve/find_blocks.cpp
  solve/method.cpp
  solve/pattern_cache.cpp
  solve/pruning.cpp
  solve/report.cpp
  solve/separate_blocks.cpp
  solve/solve.cpp
  solve/solve_blocks.cpp
  solve/sweep.cpp
  solve/verdict.cpp
  solve/verify.cpp
  problems/balance.cpp
  problems/equilibrate.cpp
  problems/flow.cpp
  problems/match.cpp
  problems/max_norm.cpp
  problems/scale.cpp
  problems/signed_scale.cpp
  problems/two_sided.cpp
  sdd/factor.cpp
  sdd/minimize.cpp
  sdd/user_function.cpp
  eigen/block_balancing.cpp
  eigen/classical.cpp
  eigen/complex_csc.cpp
  eigen/csrbal.cpp
  eigen/discs.cpp
  eigen/gebal.cpp
  eigen/geev.cpp
  eigen/ggbal.cpp
  eigen/lapack.cpp
  eigen/nearly_balanced.cpp
  eigen/pencil_scaling.cpp
  eigen/probes.cpp
  eigen/repair.cpp
  eigen/residuals.cpp
  eigen/resolvent.cpp
  eigen/scaled_solve.cpp
  eigen/schur_form.cpp
  eigen/second_solve.cpp
  eigen/shifted_solve.cpp
  eigen/sparse_classical.cpp
  eigen/steady_values.cpp
  eigen/trial.cpp
  eigen/way_to_exact.cpp
  api/checks.cpp
  api/option_table.cpp)
# GCC 12 crashes on arm_sve.h after a precompiled header.
set_source_files_properties(kernels/kernels.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
target_include_directories(cbalance_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_features(cbalance_core PUBLIC cxx_std_20)
# Compensated sums need every rounding to happen where it is written.
target_compile_options(cbalance_core PUBLIC -ffp-contract=off -fno-math-errno)
target_link_libraries(cbalance_core
  PUBLIC hwy::hwy SuiteSparse::BTF SuiteSparse::KLU LAPACK::LAPACK
    $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>
  PRIVATE cbalance_warnings)

if(CBALANCE_WITH_CHOLMOD)
  target_link_libraries(cbalance_core PUBLIC SuiteSparse::CHOLMOD)
endif()
target_compile_definitions(cbalance_core PUBLIC CBALANCE_WITH_CHOLMOD=$<BOOL:${CBALANCE_WITH_CHOLMOD}>)

# For the PETSc binding, which shares the Newton loop. From an archive the linker takes that alone.
add_library(cbalance_archive STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:cbalance_core>)
target_link_libraries(cbalance_archive PUBLIC hwy::hwy $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)

set(public_headers
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# The C interface, for the shared and the static library.
add_library(cbalance_api OBJECT
  api/apply.cpp
  api/dense_eigen.cpp
  api/handle.cpp
  api/max_norm.cpp
  api/pencil.cpp
  api/sdd.cpp
  api/solve.cpp
  api/sparse_eigen.cpp)
target_include_directories(cbalance_api PRIVATE ${public_headers})
target_compile_definitions(cbalance_api PRIVATE CBALANCE_VERSION_TEXT="${PROJECT_VERSION}")
target_link_libraries(cbalance_api PRIVATE cbalance_core cbalance_warnings)

add_library(cbalance SHARED $<TARGET_OBJECTS:cbalance_api>)
add_library(cbalance::cbalance ALIAS cbalance)
target_include_directories(cbalance INTERFACE ${public_headers})
target_link_libraries(cbalance PRIVATE cbalance_core)
if(NOT APPLE)
  target_link_options(cbalance PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/cbalance.map)
endif()
set_target_properties(cbalance PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/cbalance.map)

# What libcbalance_lapack loads on first use. It lies beside that library, and nothing links it.
add_library(cbalance_drop_in MODULE api/drop_in.cpp)
target_include_directories(cbalance_drop_in PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(cbalance_drop_in PRIVATE cbalance_core cbalance_warnings)
if(NOT APPLE)
  target_link_options(cbalance_drop_in PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/drop_in.map)
endif()
set_target_properties(cbalance_drop_in PROPERTIES
  SUFFIX .so.${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/drop_in.map)

set_target_properties(cbalance_api cbalance_drop_in cbalance_core PROPERTIES
  POSITION_INDEPENDENT_CODE ON
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON)

include(cmake/Static.cmake)
if(NOT CBALANCE_LIBRARY_ONLY)
  add_subdirectory(lapack)
  add_subdirectory(tool)
endif()
