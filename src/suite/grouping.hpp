#pragma once

#include <algorithm>
#include <span>

#include "suite/suite.hpp"

namespace atest {

/// A trace that the monitor has judged.
struct Judged {
    const Trace* trace = nullptr;
    std::size_t samples = 0;  ///< those that the model completed
    std::span<const Verdict> verdicts;
    bool preferred = false;  ///< as a witness

    Trace completed() const;
};

/// The traces that violate one requirement in one way, as positions in their list.
struct WayGroup {
    Way way;
    std::size_t clearest = 0;  ///< the one in which it comes before other ways, and early
    std::vector<std::size_t> members;
};

/// In the order of the parts in the text.
std::vector<WayGroup> group_by_way(std::span<const Judged> traces, RequirementId requirement, Blame& blame);

/// Works for a Test and for a Finding.
template <class Run>
Judged judged(const Run& run, bool preferred = false) {
    const std::size_t length = run.trace.length();
    return {&run.trace, run.fault ? std::min(run.fault->sample, length) : length, run.observation.verdicts,
            preferred};
}

std::vector<ViolationGroup> group_violations(const Specification& spec, std::span<const Test> tests);

}  // namespace atest
