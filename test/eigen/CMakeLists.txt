find_package(nlohmann_json 3 QUIET)
if(NOT nlohmann_json_FOUND)
  message(WARNING "nlohmann_json was not found: the eigenvalue routines will not be tested")
  return()
endif()

# Matrices, true eigenvalues and the comparison with LAPACK, shared with test/bench.
add_library(cbalance_eigen_testing STATIC
  dense.cpp errors.cpp families.cpp files.cpp ggbal_families.cpp ggbal_survey.cpp mutate.cpp
  named.cpp routines.cpp search.cpp sparse.cpp survey.cpp truth.cpp)
target_compile_definitions(cbalance_eigen_testing
  PRIVATE CBALANCE_EIGEN_CASES="${PROJECT_SOURCE_DIR}/test/cases/eigen")
target_compile_options(cbalance_eigen_testing PRIVATE ${CBALANCE_TEST_OPTIMIZATION})
target_link_libraries(cbalance_eigen_testing
  PUBLIC cbalance_testing
  PRIVATE LAPACK::LAPACK cbalance_io nlohmann_json::nlohmann_json cbalance_warnings)

find_path(PARI_HEADER_DIR pari/pari.h)
find_library(PARI_LIBRARY_FILE pari)
if(PARI_HEADER_DIR AND PARI_LIBRARY_FILE)
  target_sources(cbalance_eigen_testing PRIVATE exact.cpp)
  target_include_directories(cbalance_eigen_testing SYSTEM PRIVATE "${PARI_HEADER_DIR}")
  target_link_libraries(cbalance_eigen_testing PRIVATE "${PARI_LIBRARY_FILE}")
else()
  message(WARNING "PARI was not found: the tests that need exact eigenvalues will be skipped")
  target_sources(cbalance_eigen_testing PRIVATE exact_absent.cpp)
endif()

add_library(cbalance_eigen_unit STATIC expect.cpp)
target_compile_options(cbalance_eigen_unit PRIVATE ${CBALANCE_TEST_OPTIMIZATION})
target_link_libraries(cbalance_eigen_unit
  PUBLIC cbalance_eigen_testing cbalance_unit
  PRIVATE cbalance_warnings)

foreach(name bad_input csrbal decision errors gebal geev ggbal much_better never_worse)
  cbalance_add_test(eigen_${name}
    SOURCES ${name}_test.cpp LIBRARIES cbalance_eigen_unit LABELS eigen)
  set_tests_properties(eigen_${name} PROPERTIES ENVIRONMENT OPENBLAS_NUM_THREADS=1)
endforeach()
foreach(name decision ggbal)
  target_compile_definitions(test_eigen_${name}
    PRIVATE CBALANCE_USES="${PROJECT_SOURCE_DIR}/test/cases/uses")
endforeach()
target_link_libraries(test_eigen_ggbal PRIVATE nlohmann_json::nlohmann_json)
