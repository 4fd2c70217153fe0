# find_package(atest) gives the program atest::atest, the headers atest::model and atest_model().
include(${CMAKE_CURRENT_LIST_DIR}/atestTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/atestModel.cmake)
