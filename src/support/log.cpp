#include "support/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <memory>

namespace atest::log {
namespace {

spdlog::logger& logger() {
    static spdlog::logger instance = [] {
        spdlog::logger made("atest", std::make_shared<spdlog::sinks::stderr_sink_mt>());
        made.set_pattern("%v");
        return made;
    }();
    return instance;
}

std::atomic<bool> status_visible{false};

void write(spdlog::level::level_enum level, std::string_view message) {
    if (logger().should_log(level)) {
        status("");
    }
    logger().log(level, spdlog::string_view_t(message.data(), message.size()));
}

}  // namespace

void set_level(Level level) {
    using namespace spdlog::level;
    logger().set_level(level == Level::quiet ? err : level == Level::normal ? spdlog::level::info : debug);
}

void error(std::string_view message) {
    write(spdlog::level::err, message);
}

void warning(std::string_view message) {
    write(spdlog::level::warn, message);
}

void info(std::string_view message) {
    write(spdlog::level::info, message);
}

void detail(std::string_view message) {
    write(spdlog::level::debug, message);
}

void status(std::string_view line) {
    if (!shows_status() || (!status_visible.exchange(!line.empty()) && line.empty())) {
        return;
    }
    // A line that wraps could not be erased.
    winsize size{};
    const std::size_t columns =
        ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
    std::fputs(fmt::format("\r{}\033[K", line.substr(0, columns - 1)).c_str(), stderr);
}

bool shows_status() {
    static const bool terminal = [] {
        const char* kind = std::getenv("TERM");
        return ::isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
    }();
    return terminal && !is_quiet();
}

bool is_quiet() {
    return !logger().should_log(spdlog::level::info);
}

}  // namespace atest::log
