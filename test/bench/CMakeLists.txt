# Benchmarks are built with the tests, and run by hand: see docs/performance.md.
add_executable(bench_kernels kernels.cpp)
target_link_libraries(bench_kernels PRIVATE cbalance_internal cbalance_core cbalance_warnings)

add_executable(bench_sweeps sweeps.cpp)
target_link_libraries(bench_sweeps PRIVATE cbalance_testing cbalance_warnings)

add_executable(bench_steps steps.cpp)
target_link_libraries(bench_steps PRIVATE cbalance_testing cbalance_warnings)

find_package(nlohmann_json 3 QUIET)
if(nlohmann_json_FOUND)
  add_executable(bench_never_worse never_worse.cpp)
  target_link_libraries(bench_never_worse PRIVATE cbalance_eigen_testing cbalance_warnings)
endif()

add_executable(bench_eigen_speed eigen_speed.cpp)
target_link_libraries(bench_eigen_speed PRIVATE cbalance_testing LAPACK::LAPACK cbalance_warnings)
