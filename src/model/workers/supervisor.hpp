#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "model/posix.hpp"

namespace atest {

/// A process that starts the workers and clears up after them. It is forked once, while the main process
/// is still small and has one thread, and sits in a session of its own, where Ctrl-C does not reach. When
/// the main process ends, however it does, the supervisor kills every descendant and removes the folder.
class Supervisor {
public:
    using WorkerMain = std::function<void(std::size_t worker, const std::filesystem::path& folder)>;

    struct Ending {
        std::size_t worker = 0;
        int status = 0;  ///< as from waitpid
    };

    /// Workers inherit no descriptors but `shared`.
    Supervisor(const WorkerMain& worker_main, std::vector<int> shared, bool with_folder);
    Supervisor(const Supervisor&) = delete;
    Supervisor& operator=(const Supervisor&) = delete;
    ~Supervisor();

    const std::filesystem::path& folder() const { return folder_; }

    void start(std::size_t worker) const;
    /// Its ending follows, as does that of a worker that ends by itself.
    void kill(std::size_t worker) const;

    /// Readable when there is an ending.
    int descriptor() const { return socket_.get(); }
    Ending next_ending() const;

private:
    std::filesystem::path folder_;
    FileDescriptor socket_;
    pid_t process_ = 0;
};

}  // namespace atest
