option(CBALANCE_BUILD_FUZZERS "Link the harnesses of test/fuzz with libFuzzer (Clang)" OFF)
if(CBALANCE_BUILD_FUZZERS)
  add_custom_target(fuzzers)
endif()

# The test replay_<name> runs the harness on corpus/<name>; the program fuzz_<name> explores.
function(cbalance_add_harness name)
  cbalance_add_test(replay_${name} SOURCES replay.cpp ${ARGN} LIBRARIES cbalance_io LABELS fuzz)
  target_compile_definitions(test_replay_${name}
    PRIVATE CBALANCE_CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name}")
  if(CBALANCE_BUILD_FUZZERS)
    add_executable(fuzz_${name} ${ARGN})
    target_link_libraries(fuzz_${name} PRIVATE cbalance_io cbalance_testing cbalance_warnings)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers fuzz_${name})
  endif()
endfunction()

cbalance_add_harness(readers readers.cpp)
cbalance_add_harness(csr csr.cpp csr_call.cpp)
