find_package(nlohmann_json 3 QUIET)
if(NOT nlohmann_json_FOUND)
  message(WARNING "nlohmann_json was not found: the eigenvalue routines will not be tested")
  return()
endif()

# Matrices, true eigenvalues and the comparison with LAPACK, shared with bench_never_worse.
add_library(cbalance_eigen_testing STATIC
  dense.cpp errors.cpp families.cpp files.cpp named.cpp routines.cpp survey.cpp truth.cpp)
target_compile_definitions(cbalance_eigen_testing
  PRIVATE CBALANCE_EIGEN_CASES="${PROJECT_SOURCE_DIR}/test/cases/eigen")
target_compile_options(cbalance_eigen_testing PRIVATE ${CBALANCE_TEST_OPTIMIZATION})
target_link_libraries(cbalance_eigen_testing
  PUBLIC cbalance_testing
  PRIVATE LAPACK::LAPACK cbalance_io nlohmann_json::nlohmann_json cbalance_warnings)

add_library(cbalance_eigen_unit STATIC expect.cpp sparse.cpp)
target_compile_options(cbalance_eigen_unit PRIVATE ${CBALANCE_TEST_OPTIMIZATION})
target_link_libraries(cbalance_eigen_unit
  PUBLIC cbalance_eigen_testing cbalance_unit
  PRIVATE cbalance_warnings)

foreach(name bad_input csrbal errors gebal geev much_better never_worse)
  cbalance_add_test(eigen_${name}
    SOURCES ${name}_test.cpp LIBRARIES cbalance_eigen_unit LABELS eigen)
  set_tests_properties(eigen_${name} PROPERTIES ENVIRONMENT OPENBLAS_NUM_THREADS=1)
endforeach()
