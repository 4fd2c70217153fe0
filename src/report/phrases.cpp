#include "report/phrases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "store/spellings.hpp"
#include "support/text.hpp"

namespace atest {
namespace {

std::string_view stop_text(const Report& report) {
    if (!report.stop_reason) {
        return "the run had not ended";
    }
    switch (*report.stop_reason) {
        case StopReason::complete:
            if (report.command != "gen") {
                return report.command == "replay" ? "every test was run" : "every requirement is violated";
            }
            return std::ranges::all_of(report.requirements,
                                       [](const auto& one) { return one.incidental.empty(); })
                       ? "every feasible goal is covered"
                       : "every goal searched for is covered";
        case StopReason::budget:
            return "the budget is spent";
        case StopReason::time:
            return "the time is up";
        case StopReason::stall:
            return "new goals stopped coming";
        case StopReason::exhausted:
            return "nothing is left to try";
        case StopReason::model_fails:
            return "the model keeps failing";
        case StopReason::interrupted:
            break;
    }
    return "interrupted";
}

}  // namespace

std::string grouped(std::uint64_t number) {
    return number < 1000 ? std::to_string(number)
                         : fmt::format("{},{:03}", grouped(number / 1000), number % 1000);
}

std::string counted(std::uint64_t number, std::string_view noun) {
    return fmt::format("{} {}{}", grouped(number), noun, number == 1 ? "" : "s");
}

std::string elapsed_text(double seconds) {
    if (seconds < 60) {
        return fmt::format("{:.{}f} s", seconds, seconds < 1 ? 2 : seconds < 10 ? 1 : 0);
    }
    const double minutes = std::floor(seconds / 60);
    return minutes < 60 ? fmt::format("{} min {} s", minutes, std::floor(std::fmod(seconds, 60)))
                        : fmt::format("{} h {} min", std::floor(minutes / 60), std::fmod(minutes, 60));
}

std::string percent_text(double percent) {
    return fmt::format("{:g}%", std::floor(percent * 10 + 1e-9) / 10);
}

std::string ratio_text(const CoverageCount& count) {
    return fmt::format("{}/{}", count.covered, count.total ? std::to_string(*count.total) : "?");
}

std::string share_text(const CoverageCount& count) {
    return count.total.value_or(0) == 0 ? "" : fmt::format("{}%", 100 * count.covered / *count.total);
}

std::string title_of(const Report& report) {
    const std::string file = std::filesystem::path(report.spec.path).filename().string();
    return !report.spec.name.empty() ? report.spec.name : !file.empty() ? file : "atest";
}

std::string effort_text(const Report& report) {
    return fmt::format("{} ({}) in {}; {}", counted(report.simulations, "simulation"),
                       counted(report.steps, "step"), elapsed_text(report.seconds), stop_text(report));
}

std::string apart_text(const Report& report) {
    std::vector<std::string> parts;
    const auto mention = [&](std::size_t simulations, std::string_view purpose) {
        if (simulations > 0) {
            parts.push_back(fmt::format("{} {}", grouped(simulations), purpose));
        }
    };
    mention(report.apart.self_check, "to check the model");
    mention(report.apart.adopted, "for --from");
    const std::size_t gained = report.apart.goals_from_shrinking;
    mention(report.apart.shrinking,
            gained == 0 ? "to shrink" : fmt::format("to shrink (+{})", counted(gained, "goal")));
    mention(report.apart.replays, "to confirm");
    return parts.empty() ? "" : fmt::format("Counted apart: {}", fmt::join(parts, ", "));
}

std::string suite_text(const Report& report) {
    return report.core.empty()
               ? fmt::format("The suite has {}.", counted(report.tests.size(), "test"))
               : fmt::format("The core has {}, of {} in the suite.", counted(report.core.size(), "test"),
                             grouped(report.tests.size()));
}

std::string outcome_text(const Report& report) {
    const auto with = [&](Verdict verdict) {
        return static_cast<std::size_t>(
            std::count_if(report.requirements.begin(), report.requirements.end(),
                          [&](const auto& one) { return one.verdict == verdict; }));
    };
    const std::string all = counted(report.requirements.size(), "requirement");
    const std::string some =
        report.requirements.size() == 1 ? all : fmt::format("{} of {}", with(Verdict::fail), all);
    std::string text = with(Verdict::fail) > 0 ? some + " violated" : "No violation found";
    if (with(Verdict::inconclusive) > 0) {
        text += fmt::format(", {} inconclusive", with(Verdict::inconclusive));
    }
    if (const auto unexercised = std::ranges::count_if(report.requirements, is_unexercised);
        unexercised > 0) {
        text += fmt::format(", {} not exercised", unexercised);
    }
    if (report.faults > 0) {
        text += fmt::format("; the model failed in {}", counted(report.faults, "simulation"));
    }
    const ExitStatus status = exit_status(report);
    return status == ExitStatus::low_coverage ? text + ", but coverage falls short"
           : status == ExitStatus::changed    ? text + ", but outputs changed"
                                              : text;
}

std::string goal_text(const GoalEntry& goal) {
    if (goal.sentence.empty()) {
        return fmt::format("{} {}", spelling(goal.criterion), goal.id);
    }
    return goal.criterion == Criterion::location ? fmt::format("location \"{}\"", goal.sentence)
                                                 : goal.sentence;
}

std::string obstacle_text(const GoalEntry& goal, double period) {
    if (!goal.closest || goal.closest->blocked_by.empty() || !std::isfinite(goal.closest->distance)) {
        return goal.reason;
    }
    const Approach& closest = *goal.closest;
    const std::string margin = closest.distance > 0 ? "missed by " + rounded_text(closest.distance) : "false";
    return fmt::format("closest: `{}` was {} at {}", closest.blocked_by, margin,
                       time_text(closest.sample, period));
}

std::string fault_text(const ModelFault& fault, double period) {
    const std::string cause = fault.message.substr(0, fault.message.find('\n'));
    return fmt::format("{} at {}: {}", spelling(fault.kind), time_text(fault.sample, period), cause);
}

std::string threshold_text(const ThresholdEntry& threshold) {
    if (!threshold.reason.empty()) {
        return fmt::format("{} coverage of {:g}% is required, but {}", spelling(threshold.criterion),
                           threshold.required, threshold.reason);
    }
    return fmt::format("{} coverage is {} of the attainable goals; {:g}% is required",
                       spelling(threshold.criterion), percent_text(threshold.reached), threshold.required);
}

std::string lost_goal_text(const GoalReference& goal) {
    return goal_text({.id = goal.id, .criterion = goal.criterion, .sentence = goal.sentence});
}

std::string time_text(std::size_t sample, double period) {
    return fmt::format("{:.10g} s", static_cast<double>(sample) * period);
}

}  // namespace atest
