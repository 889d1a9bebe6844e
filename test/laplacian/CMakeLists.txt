cbalance_add_test(laplacian SOURCES solver_test.cpp
  LIBRARIES cbalance_internal cbalance_core LABELS laplacian)
