# LAPACK's own symbols for xGEBAL and xGEEV, to be linked before LAPACK or preloaded.
add_library(cbalance_lapack SHARED drop_in.cpp)
add_library(cbalance::lapack ALIAS cbalance_lapack)
target_link_libraries(cbalance_lapack
  PRIVATE cbalance::cbalance LAPACK::LAPACK ${CMAKE_DL_LIBS} cbalance_warnings)
if(NOT APPLE)
  # A program that reaches xGEBAL only through another driver names none of these symbols, and
  # --as-needed, the default of several distributions, would drop the library.
  target_link_options(cbalance_lapack
    PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/cbalance_lapack.map
    INTERFACE LINKER:--no-as-needed)
endif()
set_target_properties(cbalance_lapack PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/cbalance_lapack.map
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON)
