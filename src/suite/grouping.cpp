#include "suite/grouping.hpp"

#include <map>
#include <tuple>

#include "trace/prefix.hpp"

namespace atest {

Trace Judged::completed() const {
    return prefix_of(*trace, samples);
}

std::vector<WayGroup> group_by_way(std::span<const Judged> traces, RequirementId requirement, Blame& blame) {
    using Obscurity = std::tuple<std::size_t, bool, std::size_t>;
    std::map<Way, std::pair<WayGroup, Obscurity>> groups;
    for (std::size_t index = 0; index < traces.size(); ++index) {
        if (traces[index].verdicts[index_of(requirement)] != Verdict::fail) {
            continue;
        }
        const std::vector<Failure> failures = blame.failures(traces[index].completed());
        for (const Failure& failure : failures) {
            const auto earlier = std::ranges::count_if(
                failures, [&](const Failure& other) { return other.sample <= failure.sample; });
            const Obscurity obscurity{earlier, !traces[index].preferred, failure.sample};
            auto& [group, least] =
                groups.try_emplace(failure.way, WayGroup{failure.way, index}, obscurity).first->second;
            group.members.push_back(index);
            if (obscurity < least) {
                least = obscurity;
                group.clearest = index;
            }
        }
    }
    std::vector<WayGroup> result;
    result.reserve(groups.size());
    for (auto& entry : groups) {
        result.push_back(std::move(entry.second.first));
    }
    return result;
}

std::vector<ViolationGroup> group_violations(const Specification& spec, std::span<const Test> tests) {
    std::vector<Judged> traces;
    for (const Test& test : tests) {
        traces.push_back(judged(test, test.is_witness && test.confirmation != Confirmation::not_reproduced));
    }
    std::vector<ViolationGroup> violations;
    for (std::size_t index = 0; index < spec.requirements.size(); ++index) {
        const auto requirement = id_at<RequirementId>(index);
        Blame blame(spec, spec[requirement].formula);
        for (WayGroup& group : group_by_way(traces, requirement, blame)) {
            violations.push_back(
                {requirement, explain_violation(spec, blame, traces[group.clearest].completed(), group.way),
                 group.clearest, std::move(group.members)});
        }
    }
    return violations;
}

}  // namespace atest
