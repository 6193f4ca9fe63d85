test_sources += files('cache_test.cpp', 'cipher_test.cpp', 'lanes_test.cpp', 'missing_test.cpp')
