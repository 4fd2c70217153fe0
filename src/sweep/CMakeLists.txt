atest_library(sweep USES run PRIVATE nlohmann_json::nlohmann_json)
