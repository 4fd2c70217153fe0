#include "support/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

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

void write(spdlog::level::level_enum level, std::string_view message) {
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

}  // namespace atest::log
