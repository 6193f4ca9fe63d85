test_sources += files('bounds_test.cpp', 'ccl_law_test.cpp')
