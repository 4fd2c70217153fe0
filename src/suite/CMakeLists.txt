atest_library(suite USES search)
