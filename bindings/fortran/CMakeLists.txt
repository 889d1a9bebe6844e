# The module cbalance and the Fortran 77 subroutines. The templates become one plain source file,
# which is installed too, because a .mod file serves only the compiler that wrote it.
include(templates.cmake)

set(parts "")
set(uses "")
set(field real)
foreach(part c_interface handles sizes)
  cbalance_fortran_append(${part})
endforeach()
foreach(bits 32 64)
  cbalance_fortran_append(patterns)
endforeach()
foreach(x s d c z)
  cbalance_fortran_precision(${x})
  foreach(bits 32 64)
    string(REPLACE _32 "" suffix _${bits})
    foreach(route "" ipm_)
      cbalance_fortran_append(solve)
      string(APPEND uses "  use cbalance_${route}solve_${x}${bits}, "
        "only: cbalance_${route}balance, cbalance_${route}scale\n")
    endforeach()
    cbalance_fortran_append(max_norm)
    string(APPEND uses "  use cbalance_max_norm_${x}${bits}, "
      "only: cbalance_equilibrate, cbalance_match\n")
    cbalance_fortran_append(apply)
    string(APPEND uses "  use cbalance_apply_${x}${bits}\n")
    if(field STREQUAL "real")
      cbalance_fortran_append(flow)
      string(APPEND uses "  use cbalance_flow_${x}${bits}\n")
    endif()
  endforeach()
  cbalance_fortran_append(gescale)
  string(APPEND uses "  use cbalance_dense_scale_${x}, only: cbalance_gescale\n")
  cbalance_fortran_append(eigen)
  string(APPEND uses "  use cbalance_eigen_${x}\n")
  cbalance_fortran_append(ggbal)
  string(APPEND uses "  use cbalance_pencil_${x}, only: cbalance_ggbal\n")
  cbalance_fortran_append(external)
endforeach()
configure_file(cbalance.f90.in cbalance.f90 @ONLY)

add_library(cbalance_fortran_warnings INTERFACE)
target_link_libraries(cbalance_fortran_warnings INTERFACE cbalance_warnings)
target_compile_options(cbalance_fortran_warnings INTERFACE
  "$<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-std=f2018;-Wall;-Wextra;-Wpedantic>")

set(module_dir ${CMAKE_CURRENT_BINARY_DIR}/modules)
add_library(cbalance_fortran SHARED ${CMAKE_CURRENT_BINARY_DIR}/cbalance.f90)
add_library(cbalance::fortran ALIAS cbalance_fortran)
target_link_libraries(cbalance_fortran PUBLIC cbalance::cbalance PRIVATE cbalance_fortran_warnings)
# The wrappers do no work of their own, and optimising their copies of array sections takes long.
target_compile_options(cbalance_fortran PRIVATE $<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-Os>)
# Not include/ itself: pkg-config drops -I/usr/include, where GNU Fortran does not seek modules.
target_include_directories(cbalance_fortran PUBLIC
  $<BUILD_INTERFACE:${module_dir}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/cbalance>)
# clang-tidy reads every exported command, and knows no Fortran.
set_target_properties(cbalance_fortran PROPERTIES
  EXPORT_NAME fortran
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  Fortran_MODULE_DIRECTORY ${module_dir}
  INSTALL_RPATH $ORIGIN
  EXPORT_COMPILE_COMMANDS OFF)

configure_file(cbalance-fortran.pc.in cbalance-fortran.pc @ONLY)
install(TARGETS cbalance_fortran EXPORT cbalance-targets)
# GNU Fortran's cbalance.mod stands alone. Other compilers also read those of the modules it uses.
if(CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
  install(FILES ${module_dir}/cbalance.mod DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/cbalance)
else()
  install(DIRECTORY ${module_dir}/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/cbalance)
endif()
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/cbalance.f90
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/cbalance)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/cbalance-fortran.pc
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
