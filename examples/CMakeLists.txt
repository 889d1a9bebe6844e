function(cbalance_add_example name)
  add_executable(example_${name} ${name}.c)
  target_link_libraries(example_${name} PRIVATE cbalance ${ARGN} cbalance_warnings m)
  set_target_properties(example_${name} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
endfunction()

# The example must print a match for the pattern, if there is one, or else exit with 0.
function(cbalance_test_example name)
  if(CBALANCE_BUILD_TESTS)
    add_test(NAME example_${name} COMMAND example_${name})
    set_tests_properties(example_${name} PROPERTIES LABELS examples TIMEOUT 600)
    set_property(TEST example_${name} PROPERTY PASS_REGULAR_EXPRESSION ${ARGN})
  endif()
endfunction()

cbalance_add_example(balance)
cbalance_test_example(balance "entries 1 1\n.*entries 1 2 2\n.*entries 2 3\n")

cbalance_add_example(state_space)
cbalance_test_example(state_space "= 1.02e.06, C A.2 B = 2\n.*= [1-9]\\.[0-9]+, C A.2 B = 2\n")

# The values of the closed form at 0.25, 1 and 4.
cbalance_add_example(minimize)
cbalance_test_example(minimize "= 3.899,.*= 1.483,.*= 0.071,")

cbalance_add_example(spectrum LAPACK::LAPACK)
cbalance_test_example(spectrum)

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(ARPACK QUIET IMPORTED_TARGET arpack>=3.8)
endif()
if(ARPACK_FOUND)
  cbalance_add_example(arpack PkgConfig::ARPACK)
  cbalance_test_example(arpack)
else()
  message(NOTICE "ARPACK was not found: its example is skipped.")
endif()

if(TARGET cbalance_fortran AND TARGET cbalance_lapack)
  # One source, linked in two ways: wrong by 1e-4 or more, and right to 1e-12.
  add_executable(example_clement_lapack clement.f90)
  target_link_libraries(example_clement_lapack PRIVATE LAPACK::LAPACK)
  cbalance_test_example(clement_lapack "E-0[1-4]")
  add_executable(example_clement clement.f90)
  target_link_libraries(example_clement PRIVATE cbalance::lapack LAPACK::LAPACK)
  cbalance_test_example(clement "E-1[3-9]")
  # clang-tidy reads every exported command, and knows no Fortran.
  set_target_properties(example_clement example_clement_lapack PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
else()
  message(NOTICE "No Fortran compiler was found: the Fortran example is skipped.")
endif()

if(TARGET cbalance_petsc)
  pkg_check_modules(SLEPC QUIET IMPORTED_TARGET SLEPc>=3.18)
endif()
if(TARGET cbalance_petsc AND SLEPC_FOUND)
  cbalance_add_example(slepc cbalance::petsc PkgConfig::SLEPC)
  set_target_properties(example_slepc PROPERTIES C_STANDARD 11)
endif()
