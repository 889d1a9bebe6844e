# cbalance_find_suitesparse(BTF) provides the target SuiteSparse::BTF, and so for KLU and CHOLMOD.
# SuiteSparse 7 installs CMake packages; version 5 has only its headers and libraries.
function(cbalance_find_suitesparse component)
  find_package(${component} CONFIG QUIET)
  if(TARGET SuiteSparse::${component})
    return()
  endif()
  string(TOLOWER ${component} name)
  find_path(${component}_INCLUDE_DIR ${name}.h PATH_SUFFIXES suitesparse)
  find_library(${component}_LIBRARY ${name})
  if(NOT ${component}_INCLUDE_DIR OR NOT ${component}_LIBRARY)
    message(FATAL_ERROR "SuiteSparse's ${component} was not found (on Debian: libsuitesparse-dev)")
  endif()
  add_library(SuiteSparse::${component} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(SuiteSparse::${component} PROPERTIES
    IMPORTED_LOCATION ${${component}_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${${component}_INCLUDE_DIR})
endfunction()
