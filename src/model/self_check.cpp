#include "model/self_check.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace atest {
namespace {

bool same_result(const Simulation& left, const Simulation& right) {
    const auto place = [](const Simulation& simulation) {
        return simulation.fault ? std::optional(simulation.fault->sample) : std::nullopt;
    };
    return place(left) == place(right) && left.trace == right.trace;
}

/// A fault ends the worker, and with it the state that the check looks for.
void cut_before_fault(Simulation& simulation) {
    if (simulation.fault) {
        simulation.trace.resize(simulation.fault->sample);
        simulation.fault.reset();
    }
}

/// Samples in which no input changes.
struct HeldStretch {
    /// A model may take an input in its own sample or in the next. With two equal samples before a
    /// snapshot and one after it, neither kind sees a jump there.
    static constexpr std::size_t least_useful = 3;

    std::size_t begin = 0;
    std::size_t length = 0;

    std::size_t end() const { return begin + length; }
    std::size_t inside() const { return begin + length / 2 + length % 2; }
};

HeldStretch longest_held_stretch(const Trace& trace, const std::vector<SignalId>& inputs) {
    HeldStretch longest;
    HeldStretch present;
    for (std::size_t sample = 0; sample < trace.length(); ++sample) {
        const auto jumps = [&](SignalId input) { return trace[input][sample] != trace[input][sample - 1]; };
        if (sample > 0 && std::ranges::any_of(inputs, jumps)) {
            present = {.begin = sample};
        }
        ++present.length;
        longest = present.length > longest.length ? present : longest;
    }
    return longest;
}

class SelfChecker {
public:
    SelfChecker(const TrialRunner& run, const std::vector<SignalId>& inputs) : run_(run), inputs_(inputs) {}

    SelfCheckOutcome check(const Shortcuts& offered, const Trace& first, const Trace& second) {
        // Each reference comes from a process of its own. A model may keep what its very first run gave it.
        second_ = reference(second);
        first_ = reference(first);
        if (first_.trace.length() == 0) {
            std::swap(first_, second_);
        }
        allowed_.reuse_process = offered.reuse_process;
        if (first_.trace.length() > 0 && check_repetition()) {
            check_shortcuts(offered);
        }
        if (interrupted_) {
            return {.report = {.simulations = report_.simulations, .steps = report_.steps}};
        }
        report_.snapshots = allowed_.snapshots;
        return {report_, allowed_};
    }

private:
    Simulation trial(Simulation simulation, const Shortcuts& shortcuts) {
        run_(simulation, shortcuts);
        interrupted_ = interrupted_ || !simulation.finished;
        report_.simulations += simulation.finished ? 1 : 0;
        report_.steps += simulation.steps;
        return simulation;
    }

    Simulation reference(const Trace& trace) {
        Simulation simulation = trial({.trace = trace, .fresh = true}, {});
        if (simulation.fault && !report_.failed) {
            report_.failed = simulation;
        }
        cut_before_fault(simulation);
        return simulation;
    }

    bool repeats(const Simulation& expected, const Shortcuts& shortcuts, bool fresh = false) {
        return expected.trace.length() == 0 ||
               same_result(trial({.trace = expected.trace, .fresh = fresh}, shortcuts), expected);
    }

    /// Resumes from the last snapshot within the prefix, and saves one at its end.
    bool repeats_with_snapshot(const Simulation& expected, std::size_t prefix) {
        const Shortcuts tried{.reuse_instance = allowed_.reuse_instance, .snapshots = true};
        return expected.trace.length() == 0 ||
               same_result(trial({.trace = expected.trace, .shared_prefix = prefix}, tried), expected);
    }

    /// A jump restarts a solver whether or not its state was restored, and so hides what a snapshot has lost.
    /// If neither input is ever held, one is made to be.
    Simulation reference_with_held_inputs() {
        const std::size_t length = first_.trace.length();
        const auto is_held = [&](const Simulation& simulation) {
            return longest_held_stretch(simulation.trace, inputs_).length >= HeldStretch::least_useful;
        };
        if (is_held(first_) || is_held(second_) || length < 2 * HeldStretch::least_useful) {
            return second_;
        }
        Trace held = first_.trace;
        for (const SignalId input : inputs_) {
            std::ranges::fill(held[input].subspan(length / 2), double{held[input][length / 2]});
        }
        // The specification may not admit this input, so a fault is not held against the model.
        Simulation simulation = trial({.trace = held, .fresh = true}, {});
        cut_before_fault(simulation);
        return simulation;
    }

    /// Resumes after the first sample, inside a held input, at the jump that ends it, and inside a held input
    /// of another run. Runs come between saving and resuming, and one snapshot serves twice.
    bool snapshots_are_faithful() {
        const Simulation other = reference_with_held_inputs();
        const std::size_t other_point = longest_held_stretch(other.trace, inputs_).inside();
        const HeldStretch held = longest_held_stretch(first_.trace, inputs_);
        const std::size_t last = first_.trace.length() - 1;
        const std::set<std::size_t> points{1, std::min(held.inside(), last), std::min(held.end(), last)};

        // Each of these runs resumes at the point before its own.
        const auto saves_at = [&](std::size_t point) { return repeats_with_snapshot(first_, point); };
        return std::ranges::all_of(points, saves_at) && repeats_with_snapshot(other, other_point) &&
               repeats_with_snapshot(first_, *points.rbegin()) && repeats_with_snapshot(first_, 1) &&
               repeats_with_snapshot(other, other_point);
    }

    /// True if one process can serve many simulations with the same results.
    bool check_repetition() {
        if (allowed_.reuse_process && repeats(second_, {}) && repeats(first_, {})) {
            return true;
        }
        if (!repeats(first_, {}, true) || !repeats(second_, {}, true)) {
            report_.deterministic = false;
            report_.warnings.emplace_back(
                "the model is not deterministic: the same inputs gave different outputs\n"
                "tests may not reproduce; give any random numbers a fixed seed");
        } else if (std::exchange(allowed_.reuse_process, false)) {
            report_.warnings.emplace_back(
                "the model carries state from one run to the next, perhaps in a global variable\n"
                "each simulation now gets a new process, which gives right results but is slower");
        }
        return false;
    }

    void check_shortcuts(const Shortcuts& offered) {
        if (offered.reuse_instance) {
            const Shortcuts tried{.reuse_instance = true};
            allowed_.reuse_instance = repeats(second_, tried) && repeats(first_, tried);
            if (!allowed_.reuse_instance) {
                replace_worker();
            }
        }
        if (offered.snapshots && first_.trace.length() > 1) {
            allowed_.snapshots = snapshots_are_faithful();
            if (!allowed_.snapshots) {
                report_.warnings.emplace_back(
                    "a run that resumes from a snapshot of the model gives different outputs\n"
                    "every simulation now runs from the start");
                replace_worker();
            }
        }
    }

    /// A shortcut that went wrong may have damaged the process. An empty trace costs no simulation.
    void replace_worker() {
        Simulation nothing{.trace = Trace(first_.trace.signal_count(), 0), .fresh = true};
        run_(nothing, {});
    }

    const TrialRunner& run_;
    const std::vector<SignalId>& inputs_;
    Simulation first_;
    Simulation second_;
    SelfCheck report_;
    Shortcuts allowed_;
    bool interrupted_ = false;
};

}  // namespace

SelfCheckOutcome check_model(const TrialRunner& run, const Shortcuts& offered,
                             const std::vector<SignalId>& inputs, const Trace& first, const Trace& second) {
    return SelfChecker(run, inputs).check(offered, first, second);
}

}  // namespace atest
