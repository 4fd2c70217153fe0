#include "regression/regression_goal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "spec/print.hpp"
#include "support/text.hpp"

namespace atest {
namespace {

std::string_view consequence_of(Purpose purpose) {
    switch (purpose) {
        case Purpose::fires_trigger:
            return "is needed to fire the trigger";
        case Purpose::keeps_trigger_off:
            return "alone keeps the trigger from firing";
        case Purpose::rules_out_response:
            return "alone makes the response false while none is due";
        case Purpose::rules_out_alternative:
            return "alone makes its alternative false";
        case Purpose::is_demanded:
            break;
    }
    return "is needed to meet the demand";
}

/// Tells the two uses of `x` in `rise(x)` apart.
std::string_view shift_of(const Specification& spec, const RegressionGoal& goal) {
    for (const Descent& descent : goal.path) {
        if (is_shift(spec, descent.from)) {
            return timed_of(spec, descent.from).future ? " at the next sample" : " at the previous sample";
        }
    }
    return "";
}

std::string edge_text(const Specification& spec, const RegressionGoal& goal) {
    const Window window = timed_of(spec, goal.leaf).window;
    return fmt::format("the {} edge of its window",
                       duration_text(spec, goal.near_edge ? window.first : window.last));
}

}  // namespace

Part operand_of(const Specification& spec, const Descent& descent) {
    if (!is_timed(spec, descent.from)) {
        const auto [first, second] = sides_of(spec, descent.from);
        return descent.to_second ? second : first;
    }
    const Timed timed = timed_of(spec, descent.from);
    if (!descent.to_second) {
        return timed.operand;
    }
    return shape_of(spec, descent.from) == Shape::within ? *timed.bridge : timed.bridge->opposite();
}

std::string id_of(const RegressionGoal& goal) {
    constexpr std::array names{"closest", "closest-in-time", "threshold", "window",
                               "decides", "varied",          "parameters"};
    return fmt::format("{}.{}", names.at(index_of(goal.kind)), goal.number);
}

std::string sentence_of(const Specification& spec, const RegressionGoal& goal) {
    const std::string leaf = fmt::format(
        "`{}`{}", text_of(spec, goal.is_about_a_value() ? Part{goal.side} : goal.leaf), shift_of(spec, goal));
    const std::string_view consequence = consequence_of(goal.purpose);
    switch (goal.kind) {
        case RegressionKind::closest:
            return fmt::format("{} comes closest to breaking", leaf);
        case RegressionKind::closest_in_time:
            return fmt::format("{} comes closest to breaking at {}", leaf, edge_text(spec, goal));
        case RegressionKind::threshold:
            return fmt::format("{} only just holds, and {}", leaf, consequence);
        case RegressionKind::window:
            return fmt::format("{} only just holds at {}, and {}", leaf, edge_text(spec, goal), consequence);
        case RegressionKind::varied:
            return fmt::format("{} is checked at several values of {}", leaf,
                               name_text(spec[goal.output].name));
        case RegressionKind::parameters:
            return fmt::format("{} is checked with parameters that differ from each other and from 0", leaf);
        case RegressionKind::decides:
            break;
    }
    return fmt::format("{} {}", leaf, consequence);
}

std::string result_of(const Specification& spec, const RegressionGoal& goal, double distance,
                      std::size_t sample) {
    if (goal.kind == RegressionKind::varied) {
        return "over a span of " + rounded_text(1 / distance);
    }
    // A window leads away from the sample at which the goal is judged.
    const bool is_delayed = std::ranges::any_of(goal.path, [&](const Descent& descent) {
        return is_timed(spec, descent.from) && !is_shift(spec, descent.from);
    });
    std::string time = (is_delayed ? "for the window at " : "at ") + duration_text(spec, sample);
    if (!goal.is_about_a_value() && !goal.is_about_a_window()) {
        return time;
    }
    const std::string spare = distance == 0 ? "nothing"
                              : goal.is_about_a_window()
                                  ? duration_text(spec, static_cast<std::size_t>(distance))
                                  : rounded_text(distance);
    return fmt::format("{} to spare, {}", spare, time);
}

}  // namespace atest
