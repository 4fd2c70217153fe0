atest_library(report USES suite PRIVATE nlohmann_json::nlohmann_json)
