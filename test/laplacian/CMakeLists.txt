cbalance_add_test(laplacian SOURCES solver_test.cpp
  LIBRARIES cbalance_internal cbalance_core LABELS laplacian)
cbalance_add_test(oracle_chain SOURCES oracle_chain_test.cpp
  LIBRARIES cbalance_sdd_reference cbalance_internal cbalance_core LABELS laplacian)
