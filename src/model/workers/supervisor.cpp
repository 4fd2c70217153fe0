#include "model/workers/supervisor.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <map>

namespace atest {
namespace {

struct SupervisorRequest {
    enum class Action : std::size_t { start, kill };

    Action action = Action::start;
    std::size_t worker = 0;
};

template <class Message>
void send_message(int socket, const Message& message) {
    while (send(socket, &message, sizeof message, MSG_NOSIGNAL) < 0 && errno == EINTR) {
    }
}

/// Empty once the other side has gone.
template <class Message>
std::optional<Message> receive_message(int socket) {
    Message message;
    ssize_t size = 0;
    while ((size = recv(socket, &message, sizeof message, 0)) < 0 && errno == EINTR) {
    }
    return size == sizeof message ? std::optional(message) : std::nullopt;
}

std::filesystem::path make_temporary_folder() {
    const char* chosen = std::getenv("TMPDIR");
    const std::filesystem::path parent =
        std::filesystem::absolute(chosen != nullptr && *chosen != '\0' ? chosen : "/tmp");
    const std::string action = fmt::format("make a temporary folder in {}", parent.string());
    std::string name = parent / "atestXXXXXX";
    checked_call(mkdtemp(name.data()) == nullptr ? -1 : 0, action.c_str());
    return name;
}

void remove_folder(const std::filesystem::path& folder) {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
}

/// The supervisor's own side.
class SupervisorProcess {
public:
    SupervisorProcess(int socket, const Supervisor::WorkerMain& worker_main, std::filesystem::path folder)
        : socket_(socket), worker_main_(worker_main), folder_(std::move(folder)) {}

    [[noreturn]] void run(std::vector<int> shared) {
        try {
            shared.push_back(socket_);
            detach(shared);
            serve();
        } catch (const std::exception&) {
            // The main process learns of it when the socket closes.
        }
        kill_everything();
        remove_folder(folder_);
        _exit(0);
    }

private:
    void detach(const std::vector<int>& kept) {
        sigset_t signals;
        sigfillset(&signals);
        sigprocmask(SIG_SETMASK, &signals, nullptr);
        for (int signal = 1; signal < NSIG; ++signal) {
            std::signal(signal, SIG_DFL);
        }
        setsid();
        prctl(PR_SET_NAME, "atest-keeper");
        // Orphans, such as a model's daemons, then become children that can be found and killed.
        prctl(PR_SET_CHILD_SUBREAPER, 1);

        for (const int descriptor : open_descriptors()) {
            if (std::ranges::find(kept, descriptor) == kept.end()) {
                close(descriptor);
            }
        }
        for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; ++stream) {
            checked_call(open("/dev/null", O_RDWR), "open /dev/null");
        }
        sigemptyset(&signals);
        sigaddset(&signals, SIGCHLD);
        child_signals_ =
            checked_call(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK), "watch the workers");
    }

    void serve() {
        while (true) {
            std::array<pollfd, 2> watched{{{socket_, POLLIN, 0}, {child_signals_, POLLIN, 0}}};
            poll(watched.data(), watched.size(), -1);
            if (watched[1].revents != 0) {
                report_endings();
            }
            if (watched[0].revents != 0) {
                const auto request = receive_message<SupervisorRequest>(socket_);
                if (!request) {
                    return;
                }
                obey(*request);
            }
        }
    }

    void obey(const SupervisorRequest& request) {
        if (request.action == SupervisorRequest::Action::start) {
            const pid_t supervisor = getpid();
            const pid_t process = checked_call(fork(), "start a worker");
            if (process == 0) {
                become_worker(request.worker, supervisor);
            }
            workers_[process] = request.worker;
            return;
        }
        for (const auto& [process, worker] : workers_) {
            if (worker == request.worker) {
                kill(process, SIGKILL);
            }
        }
    }

    [[noreturn]] void become_worker(std::size_t worker, pid_t supervisor) const noexcept {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != supervisor) {
            _exit(0);
        }
        setpgid(0, 0);
        prctl(PR_SET_NAME, "atest-worker");
        prctl(PR_SET_CHILD_SUBREAPER, 1);
        close(socket_);
        close(child_signals_);

        // A search may crash a model a thousand times.
        const rlimit no_core_dumps{0, 0};
        setrlimit(RLIMIT_CORE, &no_core_dumps);
        // Room for leaked descriptors until the leak is noticed.
        rlimit files{};
        getrlimit(RLIMIT_NOFILE, &files);
        files.rlim_cur = std::clamp<rlim_t>(8192, files.rlim_cur, files.rlim_max);
        setrlimit(RLIMIT_NOFILE, &files);
        sigset_t none;
        sigemptyset(&none);
        sigprocmask(SIG_SETMASK, &none, nullptr);
        // If the model calls exit, the handlers and destructors of the main process must not run here.
        on_exit(
            [](int status, void* /*argument*/) {
                std::fflush(nullptr);
                _exit(status);
            },
            nullptr);

        worker_main_(worker, folder_);
        std::exit(0);
    }

    void report_endings() {
        signalfd_siginfo signal{};
        while (read(child_signals_, &signal, sizeof signal) > 0) {
        }
        int status = 0;
        for (pid_t process = 0; (process = waitpid(-1, &status, WNOHANG)) > 0;) {
            if (const auto ended = workers_.extract(process)) {
                // A clean ending leaves nothing behind as a rule, and the search through /proc takes time.
                if (kill(-process, SIGKILL) == 0 || status != 0) {
                    kill_orphans();
                }
                send_message(socket_, Supervisor::Ending{ended.mapped(), status});
            }
        }
    }

    /// A worker adopts its own orphans while it lives, so those found here belong to none.
    std::size_t kill_orphans() const {
        std::size_t killed = 0;
        for (const ProcessStatus& process : descendants_of(getpid())) {
            if (process.parent == getpid() && !workers_.contains(process.id)) {
                kill(-process.id, SIGKILL);
                killed += kill(process.id, SIGKILL) == 0 ? 1 : 0;
            }
        }
        return killed;
    }

    void kill_everything() {
        workers_.clear();
        while (waitpid(-1, nullptr, WNOHANG) >= 0) {
            const std::size_t killed = kill_orphans();
            if (killed == 0) {
                return;
            }
            for (std::size_t i = 0; i < killed; ++i) {
                waitpid(-1, nullptr, 0);
            }
        }
    }

    int socket_;
    int child_signals_ = -1;
    const Supervisor::WorkerMain& worker_main_;
    std::filesystem::path folder_;
    std::map<pid_t, std::size_t> workers_;
};

}  // namespace

Supervisor::Supervisor(const WorkerMain& worker_main, std::vector<int> shared, bool with_folder) {
    constexpr const char* action = "start the model's workers";
    std::array<int, 2> ends{};
    checked_call(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()), action);
    socket_ = own_descriptor(ends[0], action);
    const FileDescriptor far_end = own_descriptor(ends[1], action);

    std::fflush(nullptr);
    if (with_folder) {
        folder_ = make_temporary_folder();
    }
    process_ = fork();
    if (process_ == 0) {
        SupervisorProcess(far_end.get(), worker_main, folder_).run(std::move(shared));
    }
    if (process_ < 0) {
        rmdir(folder_.c_str());
        checked_call(process_, action);
    }
}

Supervisor::~Supervisor() {
    shutdown(socket_.get(), SHUT_RDWR);
    while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
    }
    remove_folder(folder_);  // in case the supervisor itself was killed
}

void Supervisor::start(std::size_t worker) const {
    send_message(socket_.get(), SupervisorRequest{SupervisorRequest::Action::start, worker});
}

void Supervisor::kill(std::size_t worker) const {
    send_message(socket_.get(), SupervisorRequest{SupervisorRequest::Action::kill, worker});
}

Supervisor::Ending Supervisor::next_ending() const {
    // Without a supervisor there are no workers either.
    const auto ending = receive_message<Ending>(socket_.get());
    if (!ending) {
        throw std::runtime_error(
            "the process that starts the model's workers was killed, or could start no more");
    }
    return *ending;
}

}  // namespace atest
