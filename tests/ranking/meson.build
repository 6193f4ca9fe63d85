test_sources += files('rank_test.cpp')
