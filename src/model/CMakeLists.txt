include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
atest_library(model USES trace PRIVATE LibZip pugixml::pugixml nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
