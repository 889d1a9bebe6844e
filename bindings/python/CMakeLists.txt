# scikit-build-core runs this. In a checkout, library/ holds links to the top folder; in an sdist, copies.
cmake_minimum_required(VERSION 3.26)
project(cbalance_python LANGUAGES C CXX)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.SABIModule)

set(CBALANCE_LIBRARY_ONLY ON)
option(CBALANCE_WITH_CHOLMOD "Offer solver=cholmod, whose supernodal module is under the GPL" OFF)
option(CBALANCE_PRECOMPILE_HEADERS "Precompile the standard headers, for a shorter build" ON)
add_subdirectory(library EXCLUDE_FROM_ALL)

Python_add_library(_core MODULE USE_SABI 3.11 WITH_SOABI extension/core.cpp)
target_compile_features(_core PRIVATE cxx_std_20)
target_link_libraries(_core PRIVATE cbalance::static)
if(NOT APPLE)
  # The library's symbols stay private, so another libcbalance in the process cannot replace them.
  target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
endif()

# Dependencies outside the system's folders must be found at run time too.
get_target_property(folders cbalance::static INTERFACE_LINK_LIBRARIES)
list(FILTER folders INCLUDE REGEX "^-L")
list(TRANSFORM folders REPLACE "^-L" "")
set_target_properties(_core PROPERTIES CXX_VISIBILITY_PRESET hidden INSTALL_RPATH "${folders}")

install(TARGETS _core LIBRARY DESTINATION cbalance)
