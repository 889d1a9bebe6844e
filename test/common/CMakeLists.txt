# Matrices, calls and checks for tests and benchmarks, included as "common/<name>.hpp".
add_library(cbalance_testing STATIC
  calls.cpp checks.cpp collection.cpp double_double.cpp generators.cpp instances.cpp matrix.cpp)
target_include_directories(cbalance_testing PUBLIC ..)
target_compile_features(cbalance_testing PUBLIC cxx_std_20)
# DoubleDouble needs each product rounded, and a seed must give the same matrix on every processor.
target_compile_options(cbalance_testing PRIVATE ${CBALANCE_TEST_OPTIMIZATION} PUBLIC -ffp-contract=off)
target_link_libraries(cbalance_testing PUBLIC cbalance PRIVATE cbalance_io cbalance_warnings)

# Assertions, and the main() of a test program.
add_library(cbalance_unit STATIC expect.cpp unit.cpp)
target_compile_definitions(cbalance_unit PRIVATE CBALANCE_SKIP_CODE=${CBALANCE_SKIP_CODE})
target_compile_options(cbalance_unit PRIVATE ${CBALANCE_TEST_OPTIMIZATION})
target_link_libraries(cbalance_unit
  PUBLIC cbalance_testing cmocka::cmocka
  PRIVATE cbalance_warnings)

cbalance_add_test(checks SOURCES checks_test.cpp double_double_test.cpp LABELS common)
