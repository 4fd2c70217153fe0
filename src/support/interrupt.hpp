#pragma once

namespace atest {

/// Turns SIGINT and SIGTERM into a request to stop, so that results can be saved first.
void catch_interrupts();

bool interrupted();

}  // namespace atest
