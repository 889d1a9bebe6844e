if(NOT TARGET cbalance_lapack)
  return()
endif()

find_package(Threads REQUIRED)
foreach(name unchanged gain)
  cbalance_add_test(drop_in_${name} SOURCES ${name}_test.cpp
    LIBRARIES cbalance::lapack LAPACK::LAPACK Threads::Threads ${CMAKE_DL_LIBS} LABELS lapack)
endforeach()

# Instrumented builds are of this type, and their libraries cannot be loaded by outside programs.
if(CMAKE_BUILD_TYPE STREQUAL "Debug")
  return()
endif()

function(cbalance_add_drop_in_script name script)
  add_test(NAME drop_in_${name}
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/${script}" $<TARGET_FILE:cbalance_lapack> ${ARGN})
  set_tests_properties(drop_in_${name} PROPERTIES
    LABELS lapack SKIP_RETURN_CODE ${CBALANCE_SKIP_CODE} TIMEOUT 600)
endfunction()

cbalance_add_drop_in_script(exports exports.sh)
foreach(check preloaded linked linked_alone opened_by_name plugins hidden_caller 64_bit_integers log
    missing_module)
  cbalance_add_drop_in_script(${check} hosts.sh ${check} "${CMAKE_C_COMPILER}" ${LAPACK_LIBRARIES})
endforeach()
foreach(caller r octave scipy)
  cbalance_add_drop_in_script(${caller} callers.sh ${caller})
endforeach()
set(CBALANCE_LAPACK_TESTS "/usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/lapack"
  CACHE PATH "The folder of LAPACK's xeigtstd and ded.in")
foreach(x s d c z)
  cbalance_add_drop_in_script(xeigtst${x} xeigtst.sh "${CBALANCE_LAPACK_TESTS}" ${x})
endforeach()
