# The drop-in relies on the symbol lookup of ELF.
if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  return()
endif()

# The program defines XERBLA and two more symbols in place of the libraries' own.
cbalance_add_test(drop_in SOURCES drop_in_test.cpp stand_ins.cpp
  LIBRARIES cbalance::lapack LAPACK::LAPACK ${CMAKE_DL_LIBS} LABELS lapack)
set_target_properties(test_drop_in PROPERTIES ENABLE_EXPORTS ON)

cbalance_add_test(drop_in_indirect SOURCES indirect_test.cpp
  LIBRARIES cbalance::lapack LAPACK::LAPACK LABELS lapack)
target_link_options(test_drop_in_indirect BEFORE PRIVATE LINKER:--as-needed)

function(cbalance_add_drop_in_script name script)
  add_test(NAME drop_in_${name}
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/${script}" $<TARGET_FILE:cbalance_lapack> ${ARGN})
  set_tests_properties(drop_in_${name} PROPERTIES
    LABELS lapack SKIP_RETURN_CODE ${CBALANCE_SKIP_CODE} TIMEOUT 600)
endfunction()

cbalance_add_drop_in_script(exports exports.sh)
cbalance_add_drop_in_script(r r_eigen.sh)
set(CBALANCE_LAPACK_TESTS "/usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/lapack"
  CACHE PATH "The folder of LAPACK's xeigtstd and ded.in")
foreach(x s d c z)
  cbalance_add_drop_in_script(xeigtst${x} xeigtst.sh "${CBALANCE_LAPACK_TESTS}" ${x})
endforeach()
