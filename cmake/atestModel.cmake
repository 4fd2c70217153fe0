# atest_model(NAME SOURCE...) builds NAME.so, a model that atest can load.
function(atest_model name)
    add_library(${name} MODULE ${ARGN})
    target_link_libraries(${name} PRIVATE atest::model)
    set_target_properties(${name} PROPERTIES PREFIX "" SUFFIX ".so")
    if(CMAKE_CXX_COMPILER_LOADED)
        target_compile_features(${name} PRIVATE cxx_std_17)
    endif()
endfunction()
