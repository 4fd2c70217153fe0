include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
atest_library(model USES trace PRIVATE LibZip pugixml::pugixml nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
atest_embed(atest_model python_adapter process/atest_adapter.py)
atest_embed(atest_model octave_adapter process/atest_adapter.m)
