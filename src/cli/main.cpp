#include <fmt/format.h>

#include <csignal>
#include <exception>
#include <new>

#include "cli/command.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/log.hpp"

int main(int argc, char** argv) {
    using namespace atest;
    // A closed pipe or a file size limit must fail a write, not end the run before its results are saved.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        return static_cast<int>(cli::dispatch(cli::all_commands(), argc, argv));
    } catch (const Interrupted&) {
        log::error("interrupted before there were results; earlier ones are untouched");
        return static_cast<int>(ExitStatus::interrupted);
    } catch (const InputError& error) {
        const std::string_view message = error.what();
        const bool labelled = message.find("error: ") != std::string_view::npos;
        log::error(labelled ? std::string(message) : fmt::format("error: {}", message));
        // An interrupt makes a model that is starting look broken.
        if (interrupted()) {
            return static_cast<int>(ExitStatus::interrupted);
        }
    } catch (const std::bad_alloc&) {
        log::error("error: out of memory");
    } catch (const std::exception& error) {
        log::error(fmt::format("internal error: {}", error.what()));
    }
    return static_cast<int>(ExitStatus::bad_input);
}
