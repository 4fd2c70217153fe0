atest_library(spec USES support)
