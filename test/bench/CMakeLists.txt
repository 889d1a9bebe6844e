# Benchmarks are built with the tests, and run by hand: see docs/performance.md.
add_executable(bench_kernels kernels.cpp)
target_link_libraries(bench_kernels PRIVATE cbalance_internal cbalance_core cbalance_warnings)

# The compiled part of test/bench/run, which its scripts load.
add_library(bench_peers MODULE
  peers/exports.cpp
  peers/knight_ruiz.cpp
  peers/sweeps.cpp
  peers/synthetic.cpp
  ../common/generators.cpp
  ../common/matrix.cpp)
target_include_directories(bench_peers PRIVATE ..)
target_compile_features(bench_peers PRIVATE cxx_std_20)
set_target_properties(bench_peers PROPERTIES CXX_VISIBILITY_PRESET hidden)
set_source_files_properties(peers/knight_ruiz.cpp peers/sweeps.cpp
  PROPERTIES COMPILE_OPTIONS "-fopenmp-simd;-ffp-contract=fast;-fno-math-errno")
target_link_libraries(bench_peers PRIVATE cbalance cbalance_warnings SuiteSparse::BTF)

foreach(name cliffs steps)
  add_executable(bench_${name} ${name}.cpp)
  target_link_libraries(bench_${name} PRIVATE cbalance_testing cbalance_warnings)
endforeach()

find_package(nlohmann_json 3 QUIET)
if(nlohmann_json_FOUND)
  foreach(name never_worse pencils search_losses)
    add_executable(bench_${name} ${name}.cpp)
    target_link_libraries(bench_${name} PRIVATE cbalance_eigen_testing cbalance_warnings)
  endforeach()
endif()

add_executable(bench_eigen_speed eigen_speed.cpp)
target_link_libraries(bench_eigen_speed
  PRIVATE cbalance_testing LAPACK::LAPACK ${CMAKE_DL_LIBS} cbalance_warnings)
target_compile_definitions(bench_eigen_speed
  PRIVATE CBALANCE_DROP_IN="$<TARGET_FILE:cbalance_lapack>")
add_dependencies(bench_eigen_speed cbalance_lapack)

if(TARGET cbalance_petsc)
  add_executable(bench_petsc petsc.cpp)
  target_include_directories(bench_petsc PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(bench_petsc PRIVATE cbalance::petsc cbalance_warnings)
endif()
