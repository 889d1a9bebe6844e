# The readers and writers. Tests and benchmarks load matrices through them too, as "io/NAME.hpp".
add_library(cbalance_io STATIC
    io/banner.cpp io/cell.cpp io/entries.cpp io/foreign.cpp io/keys.cpp io/layout.cpp
    io/list_layout.cpp io/long_layout.cpp io/long_table.cpp io/match_targets.cpp io/matrix_market.cpp
    io/number.cpp io/output_file.cpp io/read_matrix.cpp io/read_options.cpp io/read_targets.cpp
    io/rutherford_boeing.cpp io/sheet.cpp io/sums.cpp io/table.cpp io/text.cpp io/totals.cpp
    io/values.cpp io/vocabulary.cpp io/wide_layout.cpp io/write.cpp)
target_compile_features(cbalance_io PUBLIC cxx_std_20)
set_source_files_properties(io/output_file.cpp io/text.cpp PROPERTIES COMPILE_DEFINITIONS ZLIB_CONST)
target_include_directories(cbalance_io PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
set_source_files_properties(io/number.cpp PROPERTIES INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/src")
target_link_libraries(cbalance_io PRIVATE ZLIB::ZLIB Iconv::Iconv cbalance_warnings)
set_source_files_properties(io/rutherford_boeing.cpp PROPERTIES
    COMPILE_DEFINITIONS CBALANCE_WITH_RBIO=$<BOOL:${CBALANCE_WITH_RBIO}>)
if(CBALANCE_WITH_RBIO)
  target_link_libraries(cbalance_io PRIVATE SuiteSparse::RBio)
endif()

add_executable(cbalance_tool
    arguments.cpp balance.cpp commands.cpp eig.cpp eigenvalues.cpp flow.cpp ggbal.cpp handle.cpp
    help.cpp inputs.cpp json.cpp main.cpp max_norm.cpp norm.cpp outputs.cpp partners.cpp problem.cpp
    progress.cpp scale.cpp storage.cpp summary.cpp)
target_link_libraries(cbalance_tool
    PRIVATE cbalance::cbalance cbalance_io LAPACK::LAPACK cbalance_warnings)
set_target_properties(cbalance_tool PROPERTIES
    OUTPUT_NAME cbalance RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
