#pragma once

#include <functional>
#include <string>

namespace atest::sweep {

/// Jobs numbered from 0. Each runs in a process of its own, so that it starts from a clean state and gives
/// back its memory.
struct Jobs {
    std::size_t count = 0;
    std::size_t at_once = 1;
    std::function<std::string(std::size_t job)> work;  ///< runs in the child, with the log quiet
    std::function<void(std::size_t job, const std::string& result)> on_result;
    std::function<std::string(std::size_t job)> describe;  ///< for the message if the child dies
};

/// An interrupt stops the children and starts no more. If a job throws or dies, the others that have started
/// may finish, and then InputError is thrown.
void run_in_children(const Jobs& jobs);

}  // namespace atest::sweep
