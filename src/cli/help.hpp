#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/command.hpp"

namespace atest::cli {

std::string program_help(const std::vector<Command>& commands);
std::string command_help(const Command& command);

/// "Usage: atest gen SPEC --model M [OPTIONS]"
std::string usage(const Command& command);

/// Complaints that suggest what may have been meant.
std::string unknown_command(const std::vector<Command>& commands, std::string_view name);
std::string unexpected_argument(const Command& command, const std::vector<std::string>& extras);

}  // namespace atest::cli
