test_sources += files('cipher_test.cpp', 'lanes_test.cpp', 'missing_test.cpp', 'repeats_test.cpp')
