#include "support/interrupt.hpp"

#include <atomic>
#include <csignal>

namespace atest {
namespace {

std::atomic<bool> stop_requested{false};

void request_stop(int /*signal*/) {
    stop_requested = true;
}

}  // namespace

void catch_interrupts() {
    // No SA_RESTART: a wait for a slow model must wake up.
    struct sigaction action {};
    action.sa_handler = request_stop;
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
}

bool interrupted() {
    return stop_requested;
}

}  // namespace atest
