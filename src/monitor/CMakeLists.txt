atest_library(monitor USES trace)
