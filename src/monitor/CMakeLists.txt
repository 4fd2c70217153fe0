atest_library(monitor USES trace)
# The loops over samples pay for vectorising, which GCC does only in trivial cases at -O2.
target_compile_options(atest_monitor PRIVATE $<$<CONFIG:Release>:-O3> -fno-math-errno)
