#include "report/result_phrases.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/phrases.hpp"
#include "store/spellings.hpp"
#include "support/text.hpp"

namespace atest {
namespace {

std::string robustness_text(double robustness) {
    return rounded_text(robustness + 0.0);
}

bool repeats_itself(const Report& report) {
    return report.deterministic &&
           std::ranges::count(report.tests, Confirmation::not_reproduced, &TestEntry::confirmation) == 0;
}

}  // namespace

CoverageCount attainable_part(const CoverageCount& count) {
    return {.covered = count.attained, .total = count.total ? std::optional(count.attainable) : std::nullopt};
}

std::string attainment_text(const RequirementEntry& requirement, Criterion criterion, bool with_share) {
    const CoverageCount count = attainable_part(coverage_of(requirement, criterion));
    if (is_incidental(requirement, criterion)) {
        return '(' + ratio_text(count) + ')';
    }
    const std::string share = with_share ? share_text(count) : "";
    return ratio_text(count) + (share.empty() ? "" : ' ' + share);
}

std::string coverage_note(const Report& report) {
    std::size_t left_out = 0;
    bool any_unknown = false;
    bool any_incidental = false;
    for (const auto& requirement : report.requirements) {
        for (const auto& [criterion, count] : requirement.coverage) {
            left_out += std::max(count.total.value_or(0), count.attainable) - count.attainable;
            any_unknown = any_unknown || !count.total;
            any_incidental = any_incidental || is_incidental(requirement, criterion);
        }
    }
    std::vector<std::string> notes;
    if (left_out > 0) {
        notes.push_back(fmt::format("Attained/attainable goals, without {} that no correct system meets.",
                                    grouped(left_out)));
    }
    if (any_incidental) {
        notes.emplace_back(report.command == "gen"
                               ? "In brackets: met in passing, and searched for only with --criterion."
                               : "In brackets: met in passing, not searched for.");
    }
    if (any_unknown) {
        notes.emplace_back("? is an unknown total: the automaton is too large to list.");
    }
    return fmt::format("{}", fmt::join(notes, " "));
}

CoverageCount regression_count(const RequirementEntry& requirement) {
    const auto with = [&](GoalStatus status) {
        return static_cast<std::size_t>(
            std::ranges::count(requirement.regression_goals, status, &RegressionGoalEntry::status));
    };
    const std::size_t met = with(GoalStatus::covered);
    return {.covered = met,
            .total = requirement.regression_goals.size(),
            .infeasible = with(GoalStatus::infeasible),
            .attainable = met + with(GoalStatus::not_reached),
            .attained = met};
}

std::string regression_text(const Report& report) {
    CoverageCount all{.total = 0};
    for (const auto& requirement : report.requirements) {
        all += regression_count(requirement);
    }
    return all.attainable == 0 ? ""
                               : fmt::format("Regression goals: {} of {} met.", grouped(all.attained),
                                             grouped(all.attainable));
}

std::string_view verdict_shown(const RequirementEntry& requirement) {
    return is_unexercised(requirement) ? unexercised_text : spelling(requirement.verdict);
}

std::string unexercised_sentence(const RequirementEntry& requirement, double period) {
    std::string sentence = "it passes only because no demand of it fell due and was judged";
    for (const GoalEntry& goal : requirement.goals) {
        if (goal.id.starts_with("triggered.") && goal.status != GoalStatus::covered) {
            if (const std::string obstacle = obstacle_text(goal, period); !obstacle.empty()) {
                return fmt::format("{} ({}{})", sentence,
                                   goal.reason.empty() ? "" : "the trigger is infeasible: ", obstacle);
            }
        }
    }
    return sentence;
}

const MarginEntry* margin_shown(const RequirementEntry& requirement) {
    return requirement.margin && requirement.verdict != Verdict::fail ? &*requirement.margin : nullptr;
}

bool has_margins(const Report& report) {
    return std::ranges::any_of(report.requirements,
                               [](const auto& one) { return margin_shown(one) != nullptr; });
}

std::string margin_figure(const RequirementEntry& requirement) {
    const MarginEntry* margin = margin_shown(requirement);
    if (margin == nullptr) {
        return "";
    }
    const std::string now = robustness_text(margin->robustness);
    const std::string stored = robustness_text(requirement.stored_margin.value_or(margin->robustness));
    return now == stored ? now : fmt::format("{} (was {})", now, stored);
}

std::string margin_comparison(const RequirementEntry& requirement) {
    const MarginEntry* margin = margin_shown(requirement);
    return margin == nullptr || !requirement.stored_margin
               ? ""
               : fmt::format("margin {}, stored {}", robustness_text(margin->robustness),
                             robustness_text(*requirement.stored_margin));
}

std::string violation_caveat(const Report& report, const ViolationEntry& violation) {
    const auto witness = std::ranges::find(report.tests, violation.test, &TestEntry::name);
    const bool listed = witness != report.tests.end();
    std::vector<std::string> caveats;
    if (listed && witness->confirmation == Confirmation::not_reproduced) {
        caveats.emplace_back(
            "not reproduced: it did happen, but a fresh run of the test gave another result");
    } else if (!repeats_itself(report)) {
        caveats.emplace_back("the model does not repeat itself, so a replay may pass");
    }
    if (listed && witness->fragile) {
        caveats.push_back(fmt::format("fragile: {}", fragile_text));
    }
    return fmt::format("{}", fmt::join(caveats, "; "));
}

std::vector<std::string> run_caveats(const Report& report) {
    std::vector<std::string> caveats;
    if (!repeats_itself(report)) {
        caveats.push_back(fmt::format(
            "The model does not repeat itself, so a replay may give other results.{}",
            report.deterministic ? " If it keeps state in global variables, use --fresh-process." : ""));
    }
    if (report.baseline && report.baseline->incidental > 0) {
        caveats.push_back(fmt::format("Not compared with the baseline: {} that this run did not search for.",
                                      counted(report.baseline->incidental, "goal")));
    }
    if (report.changes && !report.changes->uncompared.empty()) {
        caveats.push_back(fmt::format("The suite lacks values of {}, so a change there can pass unseen.",
                                      name_list(report.changes->uncompared)));
    }
    return caveats;
}

bool is_clean(const Report& report) {
    return std::ranges::all_of(report.requirements, [](const RequirementEntry& requirement) {
        return requirement.verdict == Verdict::pass && !is_unexercised(requirement);
    });
}

std::string unchanged_text(const Report& report) {
    if (!report.changes || !report.changes->empty()) {
        return "";
    }
    return report.changes->uncompared.empty() ? "Nothing changed since the suite was stored."
                                              : "Nothing changed in what the suite stores.";
}

}  // namespace atest
