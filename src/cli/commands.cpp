#include "cli/command.hpp"

namespace atest::cli {

// Each is defined in the file of its name.
Command gen_command();
Command falsify_command();
Command check_command();
Command inspect_command();
Command replay_command();
Command report_command();
Command sweep_command();
Command merge_command();
Command init_command();

std::vector<Command> all_commands() {
    return {
        gen_command(),    falsify_command(), check_command(), inspect_command(), replay_command(),
        report_command(), sweep_command(),   merge_command(), init_command(),
    };
}

}  // namespace atest::cli
