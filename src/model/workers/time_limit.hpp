#pragma once

#include <algorithm>
#include <optional>
#include <string>

namespace atest {

/// How long a worker has been at its present task, in seconds.
struct Waited {
    double in_all = 0;
    double since_progress = 0;
    std::size_t samples_done = 0;
};

/// When a model counts as hung. Unless the user sets a limit, it follows the model's own pace, so that a
/// slow model is left alone and a fast one does not block a run for long.
class TimeLimit {
public:
    explicit TimeLimit(std::optional<double> chosen) : chosen_(chosen) {}

    /// For a model that shows no progress until it has simulated the whole signal.
    void expect_whole_signals() { first_wait_ = 1800; }
    void note_finished(double seconds) { slowest_ = std::max(slowest_.value_or(0), seconds); }

    /// Or else a model that always hangs would be given the long first wait again and again.
    void note_hang() { first_wait_ /= 2; }

    /// Each returns the fault's message once the limit is passed.
    std::optional<std::string> check_loading(const Waited& waited) const;
    std::optional<std::string> check_simulation(const Waited& waited) const;

private:
    std::optional<double> chosen_;
    std::optional<double> slowest_;
    double first_wait_ = 120;
};

}  // namespace atest
