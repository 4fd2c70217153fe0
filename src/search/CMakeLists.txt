atest_library(search USES coverage model PRIVATE Eigen3::Eigen Threads::Threads)
