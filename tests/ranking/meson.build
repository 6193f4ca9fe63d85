test_sources += files('place_test.cpp', 'rank_test.cpp')
