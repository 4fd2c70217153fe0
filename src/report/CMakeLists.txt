atest_library(report USES suite PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(atest_report PUBLIC ATEST_VERSION="${PROJECT_VERSION}")
atest_embed(atest_report page_style page/page_style.css)
