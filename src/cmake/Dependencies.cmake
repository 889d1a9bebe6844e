# Finds what the build cannot do without, and names all that is missing in one message.
# The top folder includes this, because an imported target is seen only from its own folder down.
include(CheckCXXSourceCompiles)

set(missing_names "")
set(missing_packages "")

# cbalance_need(FOUND NAME PACKAGE): notes NAME and its Debian package, unless FOUND is true.
macro(cbalance_need found name package)
  if(NOT ${found})
    string(APPEND missing_names "  ${name}\n")
    list(APPEND missing_packages ${package})
  endif()
endmacro()

# cbalance_find_library(PACKAGE TARGET NAME): provides TARGET and sets PACKAGE_FOUND. Recent
# releases install the CMake package, and old ones only NAME.h and the library NAME, in lower case.
# It is a macro because each of SuiteSparse's packages reads variables that the earlier ones set.
macro(cbalance_find_library package target name)
  if(NOT TARGET ${target})
    find_package(${package} CONFIG QUIET)
  endif()
  if(NOT TARGET ${target})
    find_path(${package}_INCLUDE_DIR ${name}.h PATH_SUFFIXES suitesparse)
    string(TOLOWER ${name} library_name)
    find_library(${package}_LIBRARY ${library_name})
    if(${package}_INCLUDE_DIR AND ${package}_LIBRARY)
      add_library(${target} UNKNOWN IMPORTED)
      set_target_properties(${target} PROPERTIES
        IMPORTED_LOCATION "${${package}_LIBRARY}"
        INTERFACE_INCLUDE_DIRECTORIES "${${package}_INCLUDE_DIR}")
    endif()
  endif()
  set(${package}_FOUND FALSE)
  if(TARGET ${target})
    set(${package}_FOUND TRUE)
  endif()
endmacro()

# A failure is not remembered, so that the same build folder serves once it is mended.
if(NOT CBALANCE_HAVE_CXX20 AND cxx_std_20 IN_LIST CMAKE_CXX_COMPILE_FEATURES)
  unset(CBALANCE_HAVE_CXX20 CACHE)
  check_cxx_source_compiles("
    #include <algorithm>
    #include <bit>
    #include <numbers>
    #include <span>
    bool has(std::span<const double> values, auto value) { return std::ranges::count(values, value) > 0; }
    int main() { return has({}, std::bit_cast<long long>(std::numbers::e)); }" CBALANCE_HAVE_CXX20)
endif()
cbalance_need(CBALANCE_HAVE_CXX20 "A C++20 compiler and standard library, such as GCC 12" g++)

find_package(hwy 1.0 CONFIG QUIET)
cbalance_need(hwy_FOUND "Highway 1.0 or later" libhwy-dev)

# CMake prefers OpenBLAS to the reference libraries; BLA_VENDOR chooses another.
find_package(LAPACK QUIET)
cbalance_need(LAPACK_FOUND "LAPACK" libopenblas-dev)

cbalance_find_library(BTF SuiteSparse::BTF btf)
cbalance_need(BTF_FOUND "SuiteSparse's BTF" libsuitesparse-dev)
cbalance_find_library(KLU SuiteSparse::KLU klu)
cbalance_need(KLU_FOUND "SuiteSparse's KLU" libsuitesparse-dev)
if(CBALANCE_WITH_CHOLMOD)
  cbalance_find_library(CHOLMOD SuiteSparse::CHOLMOD cholmod)
  cbalance_need(CHOLMOD_FOUND "SuiteSparse's CHOLMOD, unless CBALANCE_WITH_CHOLMOD=OFF"
    libsuitesparse-dev)
endif()

# The command reads files with these.
if(NOT CBALANCE_LIBRARY_ONLY)
  if(CBALANCE_WITH_RBIO)
    cbalance_find_library(RBio SuiteSparse::RBio RBio)
    cbalance_need(RBio_FOUND "SuiteSparse's RBio, unless CBALANCE_WITH_RBIO=OFF" libsuitesparse-dev)
  endif()
  find_package(ZLIB QUIET)
  cbalance_need(ZLIB_FOUND "zlib" zlib1g-dev)
  find_package(Iconv QUIET)
  cbalance_need(Iconv_FOUND "iconv" libc6-dev)
endif()

if(CBALANCE_BUILD_TESTS)
  cbalance_find_library(cmocka cmocka::cmocka cmocka)
  cbalance_need(cmocka_FOUND "CMocka, unless CBALANCE_BUILD_TESTS=OFF" libcmocka-dev)
endif()

if(missing_packages)
  list(REMOVE_DUPLICATES missing_packages)
  list(JOIN missing_packages " " missing_packages)
  message(FATAL_ERROR "cbalance needs these, which were not found:\n${missing_names}"
    "On Debian, run:\n  apt-get install ${missing_packages}\n")
endif()
