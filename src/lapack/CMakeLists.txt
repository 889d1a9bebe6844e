# LAPACK's own symbols for xGEEV, xGEEVX and xGEBAL, to be linked before LAPACK or preloaded.
# It relies on the symbol lookup of ELF.
if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  return()
endif()

add_library(cbalance_lapack SHARED exports.cpp host.cpp loaded_objects.cpp module.cpp route.cpp)
add_library(cbalance::lapack ALIAS cbalance_lapack)
add_dependencies(cbalance_lapack cbalance_drop_in)
target_include_directories(cbalance_lapack PRIVATE ..)
target_compile_definitions(cbalance_lapack PRIVATE
  CBALANCE_DROP_IN_SONAME="libcbalance_lapack.so.${PROJECT_VERSION_MAJOR}"
  CBALANCE_MODULE_SONAME="libcbalance_drop_in.so.${PROJECT_VERSION_MAJOR}")
# It depends on the C library alone, but an exception from a program's XERBLA must pass through it.
target_compile_options(cbalance_lapack PRIVATE -fno-exceptions -fno-rtti -funwind-tables)
target_link_libraries(cbalance_lapack PRIVATE ${CMAKE_DL_LIBS} cbalance_warnings)
# A program whose libraries make the calls names none of these symbols, and --as-needed, the default
# of several distributions, would drop this one.
target_link_options(cbalance_lapack
  PRIVATE LINKER:--as-needed,-z,nodelete
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/cbalance_lapack.map
  INTERFACE LINKER:--no-as-needed)
set_target_properties(cbalance_lapack PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/cbalance_lapack.map
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON)
