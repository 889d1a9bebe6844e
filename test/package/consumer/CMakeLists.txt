# An outside project. It fetches cbalance if CBALANCE_URL is set, and otherwise finds it installed.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES C)

if(CBALANCE_URL)
  include(FetchContent)
  FetchContent_Declare(cbalance GIT_REPOSITORY ${CBALANCE_URL} GIT_TAG main)
  FetchContent_MakeAvailable(cbalance)
else()
  find_package(cbalance 1 REQUIRED)
endif()

add_executable(consumer ${SOURCE})
target_link_libraries(consumer PRIVATE cbalance::cbalance)

add_executable(consumer_static ${SOURCE})
target_link_libraries(consumer_static PRIVATE cbalance::static)

if(FORTRAN_SOURCE)
  enable_language(Fortran)
  add_executable(consumer_in_fortran ${FORTRAN_SOURCE})
  target_link_libraries(consumer_in_fortran PRIVATE cbalance::fortran)
endif()

add_executable(consumer_with_drop_in ${SOURCE})
target_link_libraries(consumer_with_drop_in PRIVATE cbalance::lapack cbalance::cbalance)
