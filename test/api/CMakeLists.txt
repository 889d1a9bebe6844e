find_package(Threads REQUIRED)

# Every routine behind one interface, and calls that take each path through them.
add_library(cbalance_api_testing STATIC errors.cpp routines.cpp scenarios.cpp)
target_compile_options(cbalance_api_testing PRIVATE ${CBALANCE_TEST_OPTIMIZATION})
target_link_libraries(cbalance_api_testing PUBLIC cbalance_testing PRIVATE cbalance_warnings)

cbalance_add_test(api
  SOURCES apply_test.cpp arguments_test.cpp control_test.cpp handle_test.cpp reuse_test.cpp
          typed.cpp variants_test.cpp
  LIBRARIES cbalance_api_testing Threads::Threads
  LABELS api)

# Programs of their own: one replaces SuiteSparse's allocator, one runs under ThreadSanitizer, and
# one forks.
find_library(SUITESPARSE_CONFIG_LIBRARY suitesparseconfig REQUIRED)
cbalance_add_test(faults SOURCES faults_test.cpp
  LIBRARIES cbalance_api_testing SuiteSparse::KLU ${SUITESPARSE_CONFIG_LIBRARY} LABELS api)
cbalance_add_test(threads SOURCES threads_test.cpp
  LIBRARIES cbalance_api_testing Threads::Threads LABELS threads)
set_tests_properties(faults threads PROPERTIES
  ENVIRONMENT "OMP_THREAD_LIMIT=1;OPENBLAS_NUM_THREADS=1")
cbalance_add_test(fork SOURCES fork_test.cpp LIBRARIES cbalance_api_testing LABELS api)
set_tests_properties(fork PROPERTIES ENVIRONMENT OPENBLAS_NUM_THREADS=2)

# This one must start with neither the library nor OpenMP loaded.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_executable(test_late_load late_load_test.c)
  target_include_directories(test_late_load PRIVATE "${PROJECT_SOURCE_DIR}/include")
  target_link_libraries(test_late_load PRIVATE cbalance_warnings m ${CMAKE_DL_LIBS})
  add_dependencies(test_late_load cbalance)
  add_test(NAME late_load COMMAND test_late_load $<TARGET_FILE:cbalance>)
  set_tests_properties(late_load PROPERTIES LABELS api SKIP_RETURN_CODE ${CBALANCE_SKIP_CODE}
    ENVIRONMENT OPENBLAS_NUM_THREADS=1 TIMEOUT 600)
endif()

# A program of its own, because it replaces malloc.
cbalance_add_test(memory SOURCES heap_count.cpp memory_test.cpp LABELS api)
set_tests_properties(memory PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1)

if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  add_test(NAME exports
    COMMAND "${CMAKE_COMMAND}" "-DLIBRARY=$<TARGET_FILE:cbalance>"
              "-DHEADER=${PROJECT_SOURCE_DIR}/include/cbalance.h" "-DNM=${CMAKE_NM}"
              "-DLIST=${PROJECT_SOURCE_DIR}/src/symbols.txt"
              "-DOBJDUMP=${CMAKE_OBJDUMP}" -P "${CMAKE_CURRENT_SOURCE_DIR}/exports_test.cmake")
  set_tests_properties(exports PROPERTIES LABELS api)
endif()
