#pragma once

#include <cstdint>
#include <functional>
#include <map>

#include "coverage/part.hpp"

namespace atest {

/// Sample numbers from `low` to `high`, both included.
struct SampleRange {
    /// Stands for an unbounded window, and can still be added to itself.
    static constexpr std::int64_t far = std::int64_t{1} << 56U;

    std::int64_t low = 0;
    std::int64_t high = -1;

    static SampleRange of(Window window);
    bool empty() const { return low > high; }
    SampleRange operator&(SampleRange other) const;
    /// The smallest range that holds both.
    SampleRange operator|(SampleRange other) const;
};

/// The samples that a window covers, seen from one sample. They may lie past the end of a trace.
SampleRange window_at(const Timed& timed, std::size_t sample);

/// For each part, a range outside which it is false on every trace of one length. The cost does not depend on
/// that length, or on the windows.
class TimeBounds {
public:
    /// Tells whether a part can hold at all, or leaves that to its operands.
    using Oracle = std::function<std::optional<bool>(Part)>;

    TimeBounds(const Specification& spec, std::size_t horizon, Oracle oracle)
        : spec_(spec), all_(SampleRange::of({0, horizon})), oracle_(std::move(oracle)) {}

    SampleRange operator[](Part part);

private:
    SampleRange derive(Part part);
    SampleRange of_within(const Timed& timed);
    SampleRange of_throughout(const Timed& timed);

    const Specification& spec_;
    SampleRange all_;
    Oracle oracle_;
    std::map<Part, SampleRange> known_;
};

}  // namespace atest
