#include "regression/code_goals.hpp"

#include <algorithm>
#include <cmath>

namespace atest {
namespace {

/// As shares of a comparison's scale: a test this far from a threshold says nothing about it, and one this
/// near shows any change worth the name.
constexpr double useless_share = 0.1;
constexpr double sufficient_share = 0.001;
/// A side counts once anywhere, and once more where a moved threshold could break a requirement.
constexpr double worth_of_each = 0.5;

double nearness_of(const ComparisonVisits& visits, const Operands& nearest) {
    const double excess = std::abs(nearest.gap()) - (visits.whole ? 1 : 0);
    const double share = excess / std::max(visits.widest_gap, std::abs(nearest.right));
    return excess <= 0
               ? 1
               : std::clamp(std::log(useless_share / share) / std::log(useless_share / sufficient_share), 0.0,
                            1.0);
}

}  // namespace

std::uint32_t CodeGoals::number_of(Site site, std::size_t aspect) {
    const auto [entry, is_new] = numbers_[aspect].try_emplace(site, count_);
    count_ += is_new ? 1 : 0;
    return entry->second;
}

std::vector<CodeGrade> CodeGoals::grade(const Footprint& footprint, const std::vector<bool>& in_force) {
    std::vector<CodeGrade> grades;
    for (const BranchVisits& visits : footprint.branches) {
        grades.push_back({number_of(visits.site, 0), Profile::top_grade, true});
    }
    for (const ComparisonVisits& visits : footprint.comparisons) {
        for (std::size_t outcome = 0; outcome < outcome_count && !has_context(visits.site); ++outcome) {
            const Operands& nearest = visits.nearest[outcome];
            const double worth = nearest.exists() ? worth_of_each * nearness_of(visits, nearest) : 0;
            const auto grade = static_cast<std::uint8_t>(Profile::top_grade * worth);
            if (grade == 0) {
                continue;
            }
            grades.push_back({number_of(visits.site, 1 + outcome), grade});
            if (nearest.sample < in_force.size() && in_force[nearest.sample]) {
                grades.push_back({number_of(visits.site, 1 + outcome_count + outcome), grade});
            }
        }
    }
    return grades;
}

}  // namespace atest
