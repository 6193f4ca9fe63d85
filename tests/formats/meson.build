test_sources += files('vectors_test.cpp')
