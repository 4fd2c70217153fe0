#include "report/page/graphviz.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <memory>
#include <optional>

#include "support/stopwatch.hpp"

namespace atest::page {
namespace {

std::optional<pid_t> start_dot(int input, int output) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    std::string program = "dot";
    std::string format = "-Tsvg";
    const std::array<char*, 3> arguments{program.data(), format.data(), nullptr};
    pid_t process = 0;
    const int error = posix_spawnp(&process, program.c_str(), &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    return error == 0 ? std::optional(process) : std::nullopt;
}

std::string read_for(int pipe, double seconds) {
    const Stopwatch stopwatch;
    std::string text;
    std::array<char, 1U << 14U> buffer{};
    while (stopwatch.seconds() < seconds) {
        constexpr int milliseconds = 50;
        if (pollfd waiting{pipe, POLLIN, 0}; ::poll(&waiting, 1, milliseconds) > 0) {
            const auto size = ::read(pipe, buffer.data(), buffer.size());
            if (size <= 0) {
                break;
            }
            text.append(buffer.data(), static_cast<std::size_t>(size));
        }
    }
    return text;
}

/// The input goes through a file, so that neither side waits on a full pipe.
std::string run_dot(const std::string& source, double seconds) {
    const auto close_file = [](std::FILE* file) { std::fclose(file); };
    const std::unique_ptr<std::FILE, decltype(close_file)> input(std::tmpfile(), close_file);
    std::array<int, 2> pipe{};
    if (!input || std::fwrite(source.data(), 1, source.size(), input.get()) != source.size() ||
        std::fseek(input.get(), 0, SEEK_SET) != 0 || ::pipe2(pipe.data(), O_CLOEXEC) != 0) {
        return "";
    }
    const auto process = start_dot(::fileno(input.get()), pipe[1]);
    ::close(pipe[1]);
    std::string output = process ? read_for(pipe[0], seconds) : "";
    ::close(pipe[0]);
    if (process) {
        ::kill(*process, SIGKILL);
        while (::waitpid(*process, nullptr, 0) < 0 && errno == EINTR) {
        }
    }
    return output;
}

}  // namespace

std::vector<std::string> lay_out(const std::vector<std::string>& graphs, double seconds) {
    constexpr std::string_view closing_tag = "</svg>";
    std::string source;
    for (const std::string& graph : graphs) {
        source += graph;
    }
    const std::string output = graphs.empty() ? "" : run_dot(source, seconds);
    std::vector<std::string> drawings(graphs.size());
    std::size_t end = 0;
    for (std::string& drawing : drawings) {
        const std::size_t begin = output.find("<svg", end);
        end = output.find(closing_tag, begin);
        if (end != std::string::npos) {
            drawing = output.substr(begin, end + closing_tag.size() - begin);
        }
    }
    return drawings;
}

}  // namespace atest::page
