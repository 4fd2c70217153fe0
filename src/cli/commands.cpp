#include "cli/command.hpp"

namespace atest::cli {

// Each is defined in the file of its name.
// gen
// falsify
//
// check
//
// inspect
//
// replay
// report
//
// sweep
// merge
//
// init

std::vector<Command> all_commands() {
    return {
        // gen
        // falsify
        //
        // check
        //
        // inspect
        //
        // replay
        // report
        //
        // sweep
        // merge
        //
        // init
    };
}

}  // namespace atest::cli
