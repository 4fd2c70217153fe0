#pragma once

#include <sys/types.h>

#include <string>
#include <utility>
#include <vector>

#include "model/simulator.hpp"

/// The little that the model folder needs of Linux beyond plain calls.
namespace atest {

/// Returns the result of a system call, or throws std::system_error if it is negative.
int checked_call(int result, const char* action);

class FileDescriptor {
public:
    FileDescriptor() = default;
    explicit FileDescriptor(int number) : number_(number) {}
    FileDescriptor(FileDescriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    FileDescriptor& operator=(FileDescriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~FileDescriptor();

    int get() const { return number_; }

private:
    int number_ = -1;
};

/// Moves a new descriptor clear of the standard streams, in case one of those was closed.
FileDescriptor own_descriptor(int result, const char* action);

std::vector<int> open_descriptors();

struct ProcessStatus {
    pid_t id = 0;
    pid_t parent = 0;
    std::size_t mapped_bytes = 0;
    std::size_t resident_bytes = 0;
};

/// All zero if there is no such process.
ProcessStatus process_status(pid_t id);
std::vector<ProcessStatus> descendants_of(pid_t ancestor);

/// The fault of a model whose process has ended with a status as from waitpid.
ModelFault fault_of_ending(int status);

}  // namespace atest
