cbalance_add_test(max_flow SOURCES matching_test.cpp max_flow_test.cpp LIBRARIES cbalance_internal cbalance_core LABELS graph)
