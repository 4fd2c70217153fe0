# atest_embed(TARGET NAME FILE) carries FILE inside TARGET. Its sources then include "embedded/NAME.hpp" and
# read the bytes from the std::string_view atest::embedded::NAME. Call it in the folder that defines TARGET.
function(atest_embed target name file)
    get_filename_component(source "${file}" ABSOLUTE)
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/generated")
    # Written while configuring, so that a linter finds the header before anything is built.
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${source}")
    file(READ "${source}" bytes HEX)
    string(LENGTH "${bytes}" digits)
    math(EXPR size "${digits} / 2")
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    file(CONFIGURE OUTPUT "${folder}/embedded/${name}.hpp" @ONLY CONTENT [[
#pragma once

#include <string_view>

namespace atest::embedded {
inline constexpr std::string_view @name@{"@bytes@", @size@};
}
]])
    # As a system header, it may hold a longer literal than the standard guarantees.
    target_include_directories(${target} SYSTEM PRIVATE "${folder}")
endfunction()
