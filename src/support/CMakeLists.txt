atest_library(support PRIVATE spdlog::spdlog)
