find_package(Threads REQUIRED)
cbalance_add_test(api
  SOURCES apply_test.cpp arguments_test.cpp control_test.cpp handle_test.cpp reuse_test.cpp
          typed.cpp variants_test.cpp
  LIBRARIES Threads::Threads
  LABELS api)

# A program of its own, because it replaces malloc.
cbalance_add_test(memory SOURCES heap_count.cpp memory_test.cpp LABELS api)
set_tests_properties(memory PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1)

if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  add_test(NAME exports
    COMMAND "${CMAKE_COMMAND}" "-DLIBRARY=$<TARGET_FILE:cbalance>"
              "-DHEADER=${PROJECT_SOURCE_DIR}/include/cbalance.h" "-DNM=${CMAKE_NM}"
              "-DOBJDUMP=${CMAKE_OBJDUMP}" -P "${CMAKE_CURRENT_SOURCE_DIR}/exports_test.cmake")
  set_tests_properties(exports PROPERTIES LABELS api)
endif()
