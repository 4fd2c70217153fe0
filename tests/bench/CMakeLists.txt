# Small plants with a planted fault, each built as plants/NAME.so.
file(GLOB plants CONFIGURE_DEPENDS plants/*/*.cpp)
foreach(source ${plants})
    get_filename_component(name ${source} NAME_WE)
    atest_model(${name} ${source})
    target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/examples)
    set_target_properties(${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/plants)
endforeach()

# TOPIC.cmake builds the helper programs of bench_TOPIC.py.
file(GLOB helper_lists CONFIGURE_DEPENDS *.cmake)
foreach(helper_list ${helper_lists})
    include(${helper_list})
endforeach()
