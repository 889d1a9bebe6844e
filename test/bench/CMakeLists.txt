# Benchmarks are built with the tests, and run by hand: see docs/performance.md.
add_executable(bench_kernels kernels.cpp)
target_link_libraries(bench_kernels PRIVATE cbalance_internal cbalance_core cbalance_warnings)

add_executable(bench_sweeps sweeps.cpp)
target_link_libraries(bench_sweeps PRIVATE cbalance_testing cbalance_warnings)

add_executable(bench_steps steps.cpp)
target_link_libraries(bench_steps PRIVATE cbalance_testing cbalance_warnings)
