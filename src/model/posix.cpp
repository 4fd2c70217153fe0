#include "model/posix.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <system_error>

namespace atest {
namespace {

/// The entries of a folder in /proc whose names are numbers.
std::vector<int> numbered_entries(const char* folder) {
    std::vector<int> numbers;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error), end; entry != end;
         entry.increment(error)) {
        const std::string name = entry->path().filename();
        int number = 0;
        if (std::from_chars(name.data(), name.data() + name.size(), number).ec == std::errc()) {
            numbers.push_back(number);
        }
    }
    return numbers;
}

}  // namespace

int checked_call(int result, const char* action) {
    if (result < 0) {
        throw std::system_error(errno, std::generic_category(), fmt::format("cannot {}", action));
    }
    return result;
}

FileDescriptor::~FileDescriptor() {
    if (number_ >= 0) {
        close(number_);
    }
}

FileDescriptor own_descriptor(int result, const char* action) {
    FileDescriptor descriptor(checked_call(result, action));
    if (result > STDERR_FILENO) {
        return descriptor;
    }
    return FileDescriptor(checked_call(fcntl(result, F_DUPFD_CLOEXEC, STDERR_FILENO + 1), action));
}

std::vector<int> open_descriptors() {
    return numbered_entries("/proc/self/fd");
}

ProcessStatus process_status(pid_t id) {
    std::string line;
    std::getline(std::ifstream(fmt::format("/proc/{}/stat", id)), line, '\0');
    // The command's name, in brackets, may hold anything. The parent is field 4, the sizes 23 and 24.
    std::istringstream fields(line.substr(line.rfind(')') + 1));
    ProcessStatus status{.id = id};
    std::string skipped;
    fields >> skipped >> status.parent;
    for (int field = 5; field < 23; ++field) {
        fields >> skipped;
    }
    fields >> status.mapped_bytes >> status.resident_bytes;
    status.resident_bytes *= static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    return fields ? status : ProcessStatus{};
}

std::vector<ProcessStatus> descendants_of(pid_t ancestor) {
    std::vector<ProcessStatus> all;
    for (const pid_t id : numbered_entries("/proc")) {
        all.push_back(process_status(id));
    }
    auto found_end = all.begin();
    const auto gather_children = [&](pid_t parent) {
        found_end =
            std::partition(found_end, all.end(), [&](const auto& other) { return other.parent == parent; });
    };
    gather_children(ancestor);
    for (auto found = all.begin(); found != found_end; ++found) {
        gather_children(found->id);
    }
    all.erase(found_end, all.end());
    return all;
}

ModelFault fault_of_ending(int status) {
    if (WIFSIGNALED(status)) {
        const int signal = WTERMSIG(status);
        return {.kind = FaultKind::crash,
                .message = fmt::format("the model crashed with signal {} ({})", signal, strsignal(signal))};
    }
    return {.kind = FaultKind::exit,
            .message = fmt::format("the model exited with status {}", WEXITSTATUS(status))};
}

}  // namespace atest
