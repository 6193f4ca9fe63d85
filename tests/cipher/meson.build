test_sources += files('cache_test.cpp', 'cipher_test.cpp', 'missing_test.cpp')
