# Benchmarks are built with the tests, and run by hand: see docs/performance.md.
add_executable(bench_kernels kernels.cpp)
target_link_libraries(bench_kernels PRIVATE cbalance_internal cbalance_core cbalance_warnings)

find_package(OpenMP QUIET COMPONENTS CXX)
add_executable(bench_peers
  peers/collection_inputs.cpp
  peers/generated_inputs.cpp
  peers/knight_ruiz.cpp
  peers/libraries.cpp
  peers/main.cpp
  peers/measure.cpp
  peers/problem.cpp
  peers/sweeps.cpp
  peers/synthetic.cpp)
target_compile_options(bench_peers PRIVATE -fopenmp-simd -ffp-contract=fast -fno-math-errno)
target_link_libraries(bench_peers PRIVATE cbalance_testing cbalance_warnings SuiteSparse::BTF
  LAPACK::LAPACK $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)

foreach(name cliffs steps)
  add_executable(bench_${name} ${name}.cpp)
  target_link_libraries(bench_${name} PRIVATE cbalance_testing cbalance_warnings)
endforeach()

find_package(nlohmann_json 3 QUIET)
if(nlohmann_json_FOUND)
  foreach(name never_worse search_losses)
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
