# Writes the man page from the program's own help, so that the two cannot drift apart.
function(help_text result)
    execute_process(COMMAND ${ATEST} ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
    set(${result} "${text}" PARENT_SCOPE)
endfunction()

function(as_roff result text)
    string(REPLACE "\\" "\\e" text "${text}")
    string(REPLACE "-" "\\-" text "${text}")
    string(REGEX REPLACE "\n([.'])" "\n\\\\&\\1" text "${text}")
    set(${result} ".nf\n${text}.fi" PARENT_SCOPE)
endfunction()

help_text(overview)
as_roff(OVERVIEW "${overview}")

string(REGEX MATCH "Commands:(\n[^\n]+)+" command_list "${overview}")
string(REGEX MATCHALL "\n  [a-z]+" commands "${command_list}")
foreach(command ${commands})
    string(STRIP ${command} command)
    help_text(text ${command})
    as_roff(text "${text}")
    string(APPEND COMMANDS "\n.SS atest ${command}\n${text}")
endforeach()

configure_file(${CMAKE_CURRENT_LIST_DIR}/atest.1.in ${OUTPUT} @ONLY)
file(TOUCH ${OUTPUT})
