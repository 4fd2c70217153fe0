#include "model/workers/leak_watch.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>

#include "model/posix.hpp"

namespace atest {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;
constexpr std::size_t resident_allowance = 128 * mebibyte;
constexpr std::size_t mapped_allowance = 512 * mebibyte;
constexpr std::size_t descriptor_allowance = 256;
constexpr std::size_t most_simulations_between_looks = 256;

bool has_children() {
    siginfo_t ignored{};
    return waitid(P_ALL, 0, &ignored, WEXITED | WNOHANG | WNOWAIT) == 0;
}

}  // namespace

LeakWatch::Usage LeakWatch::measure() {
    const ProcessStatus self = process_status(getpid());
    Usage usage{self.resident_bytes, self.mapped_bytes, open_descriptors().size()};
    if (has_children()) {
        for (const ProcessStatus& process : descendants_of(self.id)) {
            // Forgotten processes are a leak too, however small they are.
            usage.resident_bytes += std::max(process.resident_bytes, mebibyte);
        }
    }
    return usage;
}

bool LeakWatch::leaked_too_much() {
    const auto before = Clock::now();
    if (++simulations_ % most_simulations_between_looks != 0 && before < next_look_) {
        return false;
    }
    const Usage now = measure();
    // Looking takes a fiftieth of the time, unless the machine stalled during the look.
    const auto after = Clock::now();
    next_look_ = after + std::min<Clock::duration>(50 * (after - before), std::chrono::milliseconds(250));
    if (!first_) {
        first_ = now;
    }
    return now.resident_bytes > first_->resident_bytes + resident_allowance ||
           now.mapped_bytes > first_->mapped_bytes + mapped_allowance ||
           now.descriptors > first_->descriptors + descriptor_allowance;
}

}  // namespace atest
