#include "support/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "support/error.hpp"

namespace atest {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view staged_prefix = ".atest-staged-";

/// Returns 0 or an errno. Some file systems report a full disk only on syncing or closing.
int write_whole(const fs::path& path, std::string_view content, Durability durability) {
    const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (file < 0) {
        return errno;
    }
    int error = 0;
    while (error == 0 && !content.empty()) {
        const auto written = ::write(file, content.data(), content.size());
        if (written >= 0) {
            content.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno != EINTR) {
            error = errno;
        }
    }
    if (error == 0 && durability == Durability::synced && ::fdatasync(file) != 0 && errno != EINVAL &&
        errno != EINTR) {
        error = errno;
    }
    if (::close(file) != 0 && error == 0 && errno != EINTR) {
        error = errno;
    }
    return error;
}

/// Machines may share a folder, and a process id means something on one of them only.
std::string staged_prefix_of_host() {
    std::string host(256, '\0');
    ::gethostname(host.data(), host.size() - 1);
    return fmt::format("{}{}-", staged_prefix, host.c_str());
}

fs::path staged_path(const fs::path& target) {
    return target.parent_path() /
           fmt::format("{}{}-{}", staged_prefix_of_host(), ::getpid(), target.filename().string());
}

void remove_abandoned_files(const fs::path& folder) {
    const std::string prefix = staged_prefix_of_host();
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder, ignored)) {
        const std::string name = entry.path().filename().string();
        if (name.starts_with(prefix)) {
            const auto owner = static_cast<pid_t>(std::strtol(&name[prefix.size()], nullptr, 10));
            if (owner > 0 && ::kill(owner, 0) != 0 && errno == ESRCH) {
                fs::remove(entry.path(), ignored);
            }
        }
    }
}

[[noreturn]] void fail_to_write(const fs::path& path, std::string_view cause) {
    throw InputError(fmt::format("{}: error: cannot write: {}", path.string(), cause));
}

}  // namespace

StagedFile::StagedFile(fs::path target, std::string_view content, Durability durability)
    : target_(std::move(target)), staged_(staged_path(target_)) {
    if (const int error = write_whole(staged_, content, durability); error != 0) {
        ::unlink(staged_.c_str());
        fail_to_write(target_, std::strerror(error));
    }
}

StagedFile::StagedFile(StagedFile&& other) noexcept
    : target_(std::move(other.target_)), staged_(std::exchange(other.staged_, {})) {}

StagedFile::~StagedFile() {
    if (!staged_.empty()) {
        ::unlink(staged_.c_str());
    }
}

void StagedFile::commit() {
    std::error_code error;
    fs::rename(staged_, target_, error);
    if (error) {
        fail_to_write(target_, error.message());
    }
    staged_.clear();
}

void replace_file(const fs::path& path, std::string_view content) {
    StagedFile(path, content).commit();
}

void prepare_output_folder(const fs::path& folder) {
    std::error_code error;
    fs::create_directories(folder, error);
    if (!error) {
        const auto probe = staged_path(folder / "probe");
        error.assign(write_whole(probe, "probe", Durability::cached), std::generic_category());
        ::unlink(probe.c_str());
    }
    if (error) {
        throw InputError(fmt::format("{}: error: cannot write to this folder: {}\nchoose another with --out",
                                     folder.string(), error.message()));
    }
    remove_abandoned_files(folder);
}

}  // namespace atest
