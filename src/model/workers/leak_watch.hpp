#pragma once

#include <chrono>
#include <cstddef>
#include <optional>

namespace atest {

/// Tells when the calling process and its descendants have grown so much that a new worker should take over.
class LeakWatch {
public:
    /// Call it after each simulation. Growth counts from the first, which may load a great deal.
    bool leaked_too_much();

private:
    using Clock = std::chrono::steady_clock;

    struct Usage {
        std::size_t resident_bytes = 0;
        std::size_t mapped_bytes = 0;
        std::size_t descriptors = 0;
    };

    static Usage measure();

    std::optional<Usage> first_;
    Clock::time_point next_look_;
    std::size_t simulations_ = 0;
};

}  // namespace atest
