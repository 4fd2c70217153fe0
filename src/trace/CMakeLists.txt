atest_library(trace USES spec)
