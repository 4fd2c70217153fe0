#pragma once

#include <string_view>

/// Messages on standard error. Each is printed as it stands, followed by a newline.
namespace atest::log {

enum class Level { quiet, normal, verbose };

void set_level(Level level);

void error(std::string_view message);    ///< at every level
void warning(std::string_view message);  ///< unless quiet
void info(std::string_view message);     ///< unless quiet
void detail(std::string_view message);   ///< only if verbose

/// One line that the next status or message replaces; an empty one clears it. Only where shows_status().
void status(std::string_view line);
/// True on a terminal, unless quiet.
bool shows_status();
bool is_quiet();

}  // namespace atest::log
