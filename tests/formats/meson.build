test_sources += files('cache_test.cpp', 'cipher_test.cpp', 'number_test.cpp', 'vectors_test.cpp')
