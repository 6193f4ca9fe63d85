test_sources += files('cells_test.cpp', 'contract_test.cpp', 'typed_test.cpp')
