#include "run/changes.hpp"

#include <algorithm>
#include <cmath>

namespace atest {
namespace {

/// Over the samples that both have.
std::optional<OutputChange> compare_output(const std::vector<double>& before,
                                           const std::vector<double>& after, double tolerance) {
    std::optional<OutputChange> change;
    for (std::size_t sample = 0; sample < std::min(before.size(), after.size()); ++sample) {
        const double difference = std::abs(after[sample] - before[sample]);
        if (difference <= tolerance) {
            continue;
        }
        if (!change) {
            change = OutputChange{.first_sample = sample};
        }
        change->largest_difference = std::max(difference, change->largest_difference);
    }
    return change;
}

void compare_test(const StoredTest& before, const StoredTest& after, double tolerance, Changes& changes) {
    for (const auto& [requirement, verdict] : after.verdicts) {
        const auto stored = before.verdicts.find(requirement);
        if (stored != before.verdicts.end() && stored->second != verdict) {
            changes.verdicts.push_back({after.name, requirement, stored->second, verdict});
        }
    }
    for (const auto& [signal, values] : after.outputs) {
        const auto stored = before.outputs.find(signal);
        if (stored == before.outputs.end()) {
            continue;
        }
        if (const auto change = compare_output(stored->second, values, tolerance)) {
            changes.outputs.push_back({after.name, signal, change->first_sample, change->largest_difference});
        }
    }
    if (before.fault.has_value() != after.fault.has_value()) {
        changes.faults.push_back({after.name, after.fault.has_value()});
    }
}

}  // namespace

Changes compare_tests(const StoredSuite& before, const StoredSuite& after, double tolerance) {
    Changes changes;
    for (std::size_t index = 0; index < after.tests.size(); ++index) {
        compare_test(before.tests[index], after.tests[index], tolerance, changes);
    }
    return changes;
}

std::vector<CoverageChange> compare_tallies(const Goals& goals, const Tally& before, const Tally& after) {
    std::map<std::pair<RequirementId, Criterion>, std::size_t> lost;
    for (std::size_t index = 0; index < goals.size(); ++index) {
        const auto id = id_at<GoalId>(index);
        if (before.status(id) == GoalStatus::covered && after.status(id) != GoalStatus::covered) {
            ++lost[{goals[id].requirement, goals[id].criterion}];
        }
    }
    std::vector<CoverageChange> changes;
    for (std::size_t index = 0; index < goals.spec().requirements.size(); ++index) {
        const auto requirement = id_at<RequirementId>(index);
        for (const Criterion criterion : goals.criteria()) {
            CoverageChange change{
                goals.spec()[requirement].name, criterion, before.count(requirement, criterion).covered,
                after.count(requirement, criterion).covered, lost[{requirement, criterion}]};
            if (change.before != change.after || change.lost > 0) {
                changes.push_back(std::move(change));
            }
        }
    }
    return changes;
}

}  // namespace atest
