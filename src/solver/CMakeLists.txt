atest_library(solver USES monitor PRIVATE Z3)
