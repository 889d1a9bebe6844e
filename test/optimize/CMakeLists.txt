cbalance_add_test(barrier SOURCES barrier_test.cpp
  LIBRARIES cbalance_internal cbalance_core LABELS optimize)
