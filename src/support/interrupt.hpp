#pragma once

namespace atest {

/// Turns SIGINT and SIGTERM into a request to stop, so that results can be saved first.
void catch_interrupts();

bool interrupted();

/// Thrown when an interrupt comes before there is anything to save.
class Interrupted {};

}  // namespace atest
