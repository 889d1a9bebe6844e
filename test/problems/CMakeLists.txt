cbalance_add_test(problems SOURCES balance_test.cpp scale_test.cpp LABELS problems)
cbalance_add_test(families SOURCES families_test.cpp LABELS problems)
cbalance_add_test(collection SOURCES collection_test.cpp LABELS problems collection)
cbalance_add_test(methods SOURCES flow_test.cpp methods_test.cpp LABELS problems)
