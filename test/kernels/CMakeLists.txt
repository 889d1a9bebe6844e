cbalance_add_test(kernels SOURCES kernels_test.cpp passes_test.cpp LIBRARIES cbalance_internal cbalance_core LABELS kernels)
