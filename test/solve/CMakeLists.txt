cbalance_add_test(cliffs SOURCES cliffs_test.cpp LABELS problems)
