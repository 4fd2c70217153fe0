#include "cli/command.hpp"

namespace atest::cli {

// Each is defined in the file of its name.
Command gen_command();
Command falsify_command();
//
// check
//
// inspect
//
Command replay_command();
Command report_command();
//
// sweep
// merge
//
// init

std::vector<Command> all_commands() {
    return {
        gen_command(), falsify_command(),
        //
        // check
        //
        // inspect
        //
        replay_command(), report_command(),
        //
        // sweep
        // merge
        //
        // init
    };
}

}  // namespace atest::cli
