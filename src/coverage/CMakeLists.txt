atest_library(coverage USES game)
