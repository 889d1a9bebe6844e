# Fixtures for the tests and benchmarks that reach behind the C interface.
add_library(cbalance_internal STATIC fixtures.cpp)
target_compile_options(cbalance_internal PRIVATE ${CBALANCE_TEST_OPTIMIZATION})
target_link_libraries(cbalance_internal PUBLIC cbalance_core cbalance_testing PRIVATE cbalance_warnings)
