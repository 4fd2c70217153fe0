#include "sweep/children.hpp"

#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <list>
#include <memory>
#include <optional>
#include <thread>

#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/log.hpp"

namespace atest::sweep {
namespace {

constexpr int job_threw = 2;

[[noreturn]] void fail_to_start() {
    throw InputError(fmt::format("error: cannot start a run: {}", std::strerror(errno)));
}

/// One job. Its result or its error comes back in a file without a name, which cannot fill up as a pipe does.
class Child {
public:
    Child(const Jobs& jobs, std::size_t job) : job_(job) {
        const pid_t parent = ::getpid();
        if (!answer_ || (process_ = ::fork()) < 0) {
            fail_to_start();
        }
        if (process_ == 0) {
            ::prctl(PR_SET_PDEATHSIG, SIGTERM);
            ::_exit(::getppid() == parent ? work(jobs) : job_threw);
        }
    }

    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    ~Child() {
        if (!ended_) {
            stop();
            while (::waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
            }
        }
    }

    void stop() const { ::kill(process_, SIGTERM); }

    bool has_ended() {
        ended_ = ::waitpid(process_, &status_, WNOHANG) != 0;
        return ended_;
    }

    /// Passes the result on, or gives the error.
    std::optional<std::string> conclude(const Jobs& jobs) const {
        if (WIFSIGNALED(status_)) {
            return fmt::format("error: {} ended abruptly: {}", jobs.describe(job_),
                               ::strsignal(WTERMSIG(status_)));
        }
        std::string answer(static_cast<std::size_t>(::lseek(::fileno(answer_.get()), 0, SEEK_END)), '\0');
        std::rewind(answer_.get());
        answer.resize(std::fread(answer.data(), 1, answer.size(), answer_.get()));
        if (WEXITSTATUS(status_) != 0) {
            return answer.empty() ? fmt::format("error: {} failed", jobs.describe(job_)) : answer;
        }
        jobs.on_result(job_, answer);
        return std::nullopt;
    }

private:
    int work(const Jobs& jobs) const {
        log::set_level(log::Level::quiet);
        const auto answer = [this](std::string_view text, int status) {
            std::fwrite(text.data(), 1, text.size(), answer_.get());
            return std::fflush(answer_.get()) == 0 ? status : job_threw;
        };
        try {
            return answer(jobs.work(job_), 0);
        } catch (const std::exception& error) {
            return answer(error.what(), job_threw);
        } catch (...) {
            return job_threw;
        }
    }

    std::size_t job_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> answer_{std::tmpfile(), std::fclose};
    pid_t process_ = -1;
    int status_ = 0;
    bool ended_ = false;
};

}  // namespace

void run_in_children(const Jobs& jobs) {
    // Whoever started atest may have left this signal ignored, which would discard the exit statuses.
    std::signal(SIGCHLD, SIG_DFL);
    std::list<Child> running;
    std::optional<std::string> error;
    std::size_t next = 0;
    while (!interrupted()) {
        while (!error && next < jobs.count && running.size() < jobs.at_once) {
            running.emplace_back(jobs, next++);
        }
        if (running.empty()) {
            break;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(3));
        running.remove_if([&](Child& child) {
            if (!child.has_ended()) {
                return false;
            }
            const auto failure = interrupted() ? std::nullopt : child.conclude(jobs);
            error = error ? error : failure;
            return true;
        });
    }
    for (const Child& child : running) {
        child.stop();
    }
    if (error) {
        throw InputError(*error);
    }
}

}  // namespace atest::sweep
