#include "report/digest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/code_phrases.hpp"
#include "report/phrases.hpp"
#include "report/result_phrases.hpp"
#include "store/spellings.hpp"
#include "support/text.hpp"

namespace atest {
namespace {

constexpr std::size_t most_remarks = 100;

/// Takes one remark from each list in turn, so that every requirement is heard before any is heard twice.
std::vector<Remark> in_turns(const std::vector<std::vector<Remark>>& lists) {
    std::vector<Remark> remarks;
    for (std::size_t turn = 0; turn < most_remarks; ++turn) {
        for (const auto& list : lists) {
            if (turn < list.size()) {
                remarks.push_back(list[turn]);
            }
        }
    }
    return remarks;
}

DigestSection fault_remarks(const Report& report) {
    DigestSection section{Topic::faults, "Model failures"};
    for (const auto& test : report.tests) {
        if (test.fault) {
            section.remarks.push_back({test.name, fault_text(*test.fault, report.spec.period)});
        }
    }
    return section;
}

DigestSection violation_remarks(const Report& report) {
    std::vector<std::vector<Remark>> lists;
    for (const auto& requirement : report.requirements) {
        auto& list = lists.emplace_back();
        for (const auto& violation : requirement.violations) {
            list.push_back(violation_remark(report, requirement, violation));
        }
    }
    return {Topic::violations, "Violations", in_turns(lists)};
}

/// One remark for each signal, since a changed model tends to change every test.
std::vector<Remark> output_remarks(const Report& report) {
    std::map<std::string, std::pair<std::size_t, OutputChange>> by_signal;
    for (const auto& change : report.changes->outputs) {
        auto& [tests, largest] = by_signal[change.signal];
        if (tests++ == 0 || change.largest_difference > largest.largest_difference) {
            largest = change;
        }
    }
    std::vector<Remark> remarks;
    for (const auto& [signal, summary] : by_signal) {
        const auto& [tests, largest] = summary;
        const std::string size = std::isfinite(largest.largest_difference)
                                     ? "by up to " + rounded_text(largest.largest_difference)
                                     : "and has a finite value on one side only";
        remarks.push_back({signal, fmt::format("output changed in {}, {}", counted(tests, "test"), size),
                           fmt::format("{}, from {} on", largest.test,
                                       time_text(largest.first_sample, report.spec.period))});
    }
    return remarks;
}

DigestSection change_remarks(const Report& report) {
    if (!report.changes) {
        return {};
    }
    std::vector<Remark> verdicts;
    for (const auto& change : report.changes->verdicts) {
        verdicts.push_back(
            {change.requirement, fmt::format("verdict of {} changed from {} to {}", change.test,
                                             spelling(change.before), spelling(change.after))});
    }
    for (const auto& change : report.changes->faults) {
        verdicts.push_back({change.test, change.fails ? "the model now fails" : "the model no longer fails"});
    }
    std::vector<Remark> coverage;
    for (const auto& change : report.changes->coverage) {
        coverage.push_back(
            {change.requirement, fmt::format("{} coverage changed from {} to {}", spelling(change.criterion),
                                             change.before, counted(change.after, "goal")) +
                                     (change.lost > 0 ? fmt::format(" ({} lost)", change.lost) : "")});
    }
    const auto outputs = output_remarks(report);
    return {Topic::changes, "Changes since the suite was stored", in_turns({verdicts, outputs, coverage}),
            verdicts.size() + outputs.size() + coverage.size()};
}

DigestSection shortfall_remarks(const Report& report) {
    DigestSection section{Topic::shortfalls, "Coverage falls short"};
    for (const auto& threshold : report.thresholds) {
        if (!threshold.met) {
            section.remarks.push_back({threshold.requirement, threshold_text(threshold)});
        }
    }
    if (report.baseline) {
        for (const auto& goal : report.baseline->lost) {
            section.remarks.push_back({goal.requirement, "lost since the baseline: " + lost_goal_text(goal)});
        }
    }
    return section;
}

DigestSection unexercised_remarks(const Report& report) {
    DigestSection section{Topic::unexercised, "Not exercised"};
    for (const auto& requirement : report.requirements) {
        if (is_unexercised(requirement)) {
            section.remarks.push_back(
                {requirement.name, unexercised_sentence(requirement, report.spec.period)});
        }
    }
    return section;
}

/// Margins have different units, so they are not ranked. Those that a change has narrowed come first.
DigestSection margin_remarks(const Report& report) {
    DigestSection section{Topic::margins, "Nearest to a violation"};
    for (const bool narrowed : {true, false}) {
        for (const auto& requirement : report.requirements) {
            const MarginEntry* margin = margin_shown(requirement);
            if (margin != nullptr &&
                narrowed == (margin->robustness < requirement.stored_margin.value_or(margin->robustness))) {
                section.remarks.push_back(margin_remark(requirement));
            }
        }
    }
    return section;
}

/// Neither a violating goal nor one that was not searched for is a gap.
bool is_gap(const RequirementEntry& requirement, const GoalEntry& goal) {
    return goal.status == GoalStatus::not_reached && !goal.violating &&
           !is_incidental(requirement, goal.criterion);
}

/// A location's label lists all that is due there, and is no sentence. So the automaton gets one remark, and
/// the page lists its goals.
std::optional<Remark> automaton_gap(const RequirementEntry& requirement, double period) {
    std::vector<std::string> missing;
    for (const auto& [criterion, count] : requirement.coverage) {
        if (criterion != Criterion::obligation && !is_incidental(requirement, criterion) &&
            count.attained < count.attainable) {
            missing.push_back(counted(count.attainable - count.attained, spelling(criterion)));
        }
    }
    if (missing.empty()) {
        return std::nullopt;
    }
    const GoalEntry* nearest = nullptr;
    for (const GoalEntry& goal : requirement.goals) {
        if (goal.criterion != Criterion::obligation && is_gap(requirement, goal) && goal.closest &&
            !goal.closest->blocked_by.empty() &&
            (nearest == nullptr || goal.closest->distance < nearest->closest->distance)) {
            nearest = &goal;
        }
    }
    const std::string last = missing.back();
    missing.pop_back();
    return Remark{requirement.name,
                  fmt::format("its automaton has {}{}{} that no test meets", fmt::join(missing, ", "),
                              missing.empty() ? "" : " and ", last),
                  nearest == nullptr ? "" : obstacle_text(*nearest, period)};
}

/// Obligations speak of the user's own text, so they come first.
DigestSection gap_remarks(const Report& report) {
    const double period = report.spec.period;
    DigestSection section{Topic::gaps, "Not reached"};
    std::vector<std::vector<Remark>> lists;
    for (const auto& requirement : report.requirements) {
        auto& list = lists.emplace_back();
        for (const GoalEntry& goal : requirement.goals) {
            if (goal.criterion == Criterion::obligation && is_gap(requirement, goal)) {
                list.push_back({requirement.name, "there is no test in which " + goal_text(goal),
                                obstacle_text(goal, period)});
            }
        }
        section.total += list.size();
    }
    section.remarks = in_turns(lists);
    for (const auto& requirement : report.requirements) {
        if (auto remark = automaton_gap(requirement, period)) {
            section.remarks.push_back(std::move(*remark));
            ++section.total;
        }
    }
    return section;
}

DigestSection tightened_remarks(const Report& report) {
    DigestSection section{Topic::tightened, "Every passing simulation also satisfied (observed, not proved)"};
    for (const auto& requirement : report.requirements) {
        if (requirement.tightened) {
            section.remarks.push_back({requirement.name, '`' + requirement.tightened->formula + '`'});
        }
    }
    return section;
}

}  // namespace

Remark violation_remark(const Report& report, const RequirementEntry& requirement,
                        const ViolationEntry& violation) {
    const std::string caveat = violation_caveat(report, violation);
    return {requirement.name, violation.sentence, violation.test + (caveat.empty() ? "" : ", " + caveat)};
}

Remark margin_remark(const RequirementEntry& requirement) {
    const MarginEntry& margin = requirement.margin.value();
    // In front, since the sentence may end by naming another test.
    return {requirement.name, (margin.test.empty() ? "" : "in " + margin.test + ", ") + margin.sentence,
            margin_comparison(requirement)};
}

std::vector<DigestSection> digest(const Report& report) {
    std::vector<DigestSection> sections{fault_remarks(report),         violation_remarks(report),
                                        change_remarks(report),        shortfall_remarks(report),
                                        unexercised_remarks(report),   margin_remarks(report),
                                        unreached_line_remarks(report)};
    // A search for violations alone says little about what else the model can do.
    if (report.command != "falsify") {
        sections.push_back(gap_remarks(report));
        sections.push_back(tightened_remarks(report));
    }
    std::erase_if(sections, [](const DigestSection& section) { return section.remarks.empty(); });
    for (auto& section : sections) {
        section.total = std::max(section.total, section.remarks.size());
        section.remarks.resize(std::min(section.remarks.size(), most_remarks));
    }
    return sections;
}

}  // namespace atest
