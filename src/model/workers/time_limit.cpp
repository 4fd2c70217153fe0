#include "model/workers/time_limit.hpp"

#include <fmt/format.h>

namespace atest {

std::optional<std::string> TimeLimit::check_loading(const Waited& waited) const {
    const double limit = chosen_ ? std::max(10.0, 10 * *chosen_) : 120;
    if (waited.in_all <= limit) {
        return std::nullopt;
    }
    return fmt::format("the model did not start within {:g} s; a longer --sim-timeout gives it more time",
                       limit);
}

std::optional<std::string> TimeLimit::check_simulation(const Waited& waited) const {
    if (chosen_) {
        if (waited.in_all <= *chosen_) {
            return std::nullopt;
        }
        return fmt::format("the model did not finish within {:g} s (--sim-timeout)", *chosen_);
    }
    // An FMU gives its first sample without a step, so the pace shows only after the second.
    const bool pace_known = slowest_ || waited.samples_done >= 2;
    const double pace = std::max(slowest_.value_or(0), waited.in_all - waited.since_progress);
    if (waited.since_progress <= std::max(10.0, pace_known ? 100 * pace : first_wait_)) {
        return std::nullopt;
    }
    // Without the figure, which differs from run to run.
    return "the model hangs; if it is only slow, set --sim-timeout";
}

}  // namespace atest
