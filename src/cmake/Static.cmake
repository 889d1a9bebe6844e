# libcbalance.a, and what a program that links it needs beside it. The needs are plain linker flags,
# the same for pkg-config and CMake, so that a project in C or Fortran alone has no package to find.

# Appends -lNAME for a library's file or imported target, with -L if the linker would not look there.
function(cbalance_append_link_flags list library)
  if(TARGET ${library})
    get_target_property(imported ${library} IMPORTED)
    if(NOT imported)
      return()
    endif()
    get_target_property(library ${library} LOCATION)
  endif()
  if(IS_ABSOLUTE "${library}" AND library MATCHES "^(.*)/lib([^/]+)\\.(so|a|dylib)[.0-9]*$")
    set(folder ${CMAKE_MATCH_1})
    set(library -l${CMAKE_MATCH_2})
    if(NOT folder IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
      list(APPEND ${list} -L${folder})
    endif()
  elseif(library MATCHES "^[A-Za-z][^/]*$")
    set(library -l${library})
  endif()
  set(${list} ${${list}} ${library} PARENT_SCOPE)
endfunction()

set(needs SuiteSparse::KLU SuiteSparse::BTF)
set(helpers amd colamd suitesparseconfig)
if(CBALANCE_WITH_CHOLMOD)
  list(PREPEND needs SuiteSparse::CHOLMOD)
  list(PREPEND helpers camd ccolamd)
endif()
# SuiteSparse's own archives need these.
get_target_property(klu SuiteSparse::KLU LOCATION)
cmake_path(GET klu PARENT_PATH suitesparse_folder)
foreach(name IN LISTS helpers)
  find_library(CBALANCE_SUITESPARSE_${name} ${name} HINTS ${suitesparse_folder})
  mark_as_advanced(CBALANCE_SUITESPARSE_${name})
  if(CBALANCE_SUITESPARSE_${name})
    list(APPEND needs ${CBALANCE_SUITESPARSE_${name}})
  endif()
endforeach()
set(runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})

set(flags "")
foreach(library IN LISTS needs ITEMS hwy::hwy ${LAPACK_LIBRARIES} ${OpenMP_CXX_LIBRARIES} ${runtime})
  cbalance_append_link_flags(flags ${library})
endforeach()
list(JOIN flags " " text)
set(pc_private_libs "${text}" PARENT_SCOPE)

add_library(cbalance_static STATIC $<TARGET_OBJECTS:cbalance_api> $<TARGET_OBJECTS:cbalance_core>)
add_library(cbalance::static ALIAS cbalance_static)
target_include_directories(cbalance_static INTERFACE ${public_headers})
target_link_libraries(cbalance_static INTERFACE ${flags})
set_target_properties(cbalance_static PROPERTIES
  OUTPUT_NAME cbalance
  EXPORT_NAME static
  ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
