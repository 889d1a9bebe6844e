if(NOT TARGET cbalance_petsc)
  return()
endif()

add_executable(test_petsc errors_test.cpp fixtures.cpp interface_test.cpp solve_test.cpp)
target_link_libraries(test_petsc PRIVATE cbalance::petsc cbalance_unit cbalance_warnings)
target_compile_options(test_petsc PRIVATE ${CBALANCE_TEST_OPTIMIZATION})

function(cbalance_add_mpi_test name ranks target)
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/launch.sh ${ranks} $<TARGET_FILE:${target}> ${ARGN})
  # A failure must end its process, or the other ranks would wait for it.
  set_tests_properties(${name} PROPERTIES LABELS petsc PROCESSORS ${ranks} TIMEOUT 600
    ENVIRONMENT "CMOCKA_TEST_ABORT=1;MPIEXEC=${MPIEXEC_EXECUTABLE}")
endfunction()

foreach(ranks 1 2 4)
  cbalance_add_mpi_test(petsc_${ranks} ${ranks} test_petsc)
endforeach()
if(TARGET example_slepc)
  cbalance_add_mpi_test(petsc_example 2 example_slepc)
endif()

add_test(NAME petsc_installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/installed.sh ${PROJECT_BINARY_DIR})
set_tests_properties(petsc_installed PROPERTIES LABELS petsc TIMEOUT 600 SKIP_RETURN_CODE ${CBALANCE_SKIP_CODE}
  ENVIRONMENT "MPIEXEC=${MPIEXEC_EXECUTABLE}")
