#include "model/workers/printed_output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <deque>
#include <sstream>

namespace atest {
namespace {

constexpr off_t kept_bytes = 8192;
constexpr std::size_t kept_lines = 30;

}  // namespace

PrintedOutput::PrintedOutput()
    : file_(own_descriptor(memfd_create("atest-printed", MFD_CLOEXEC), "capture the model's printing")) {
    checked_call(fcntl(descriptor(), F_SETFL, O_APPEND), "capture the model's printing");
}

void PrintedOutput::capture() const {
    dup2(descriptor(), STDOUT_FILENO);
    dup2(descriptor(), STDERR_FILENO);
    // A crash would lose whatever waits in a full buffer.
    static std::array<char, BUFSIZ> buffer;
    std::setvbuf(stdout, buffer.data(), _IOLBF, buffer.size());
}

void PrintedOutput::clear() const {
    std::fflush(stdout);
    if (size() > 0) {
        checked_call(ftruncate(descriptor(), 0), "discard the model's printing");
    }
}

void PrintedOutput::trim() const {
    if (const off_t excess = size() - kept_bytes; excess > 0) {
        fallocate(descriptor(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0, excess);
    }
}

std::string PrintedOutput::last_lines() const {
    std::string text(kept_bytes, '\0');
    const off_t start = std::max<off_t>(0, size() - kept_bytes);
    text.resize(std::max<ssize_t>(0, pread(descriptor(), text.data(), text.size(), start)));

    std::deque<std::string> lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);) {
        std::erase_if(line, [](unsigned char byte) { return (byte < ' ' && byte != '\t') || byte == 0x7f; });
        if (!line.empty()) {
            lines.push_back("    " + line);
        }
        if (lines.size() > kept_lines) {
            lines.pop_front();
        }
    }
    return fmt::format("{}", fmt::join(lines, "\n"));
}

off_t PrintedOutput::size() const {
    return lseek(descriptor(), 0, SEEK_END);
}

}  // namespace atest
