#include "model/self_check.hpp"

#include <fmt/format.h>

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

class SelfChecker {
public:
    explicit SelfChecker(const TrialRunner& run) : run_(run) {}

    SelfCheckOutcome check(const Shortcuts& offered, const Trace& first, const Trace& second) {
        // Each reference comes from a process of its own. A model may keep what its very first run gave it.
        second_ = reference(second);
        first_ = reference(first);
        if (first_.trace.length() == 0) {
            std::swap(first_, second_);
        }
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
        const std::size_t length = expected.trace.length();
        const Simulation again{.trace = expected.trace, .shared_prefix = (length + 1) / 2, .fresh = fresh};
        return length == 0 || same_result(trial(again, shortcuts), expected);
    }

    /// True if one process can serve many simulations with the same results.
    bool check_repetition() {
        if (repeats(second_, {}) && repeats(first_, {})) {
            return true;
        }
        if (repeats(first_, {}, true) && repeats(second_, {}, true)) {
            allowed_.reuse_process = false;
            report_.warnings.emplace_back(
                "the model carries state from one run to the next, perhaps in a global variable\n"
                "each simulation now gets a new process, which gives right results but is slower");
        } else {
            report_.deterministic = false;
            report_.warnings.emplace_back(
                "the model is not deterministic: the same inputs gave different outputs\n"
                "tests may not reproduce; give any random numbers a fixed seed");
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
            // Save, resume, let another run come between, and resume again.
            const Shortcuts tried{.reuse_instance = allowed_.reuse_instance, .snapshots = true};
            allowed_.snapshots = repeats(first_, tried) && repeats(first_, tried) &&
                                 repeats(second_, tried) && repeats(first_, tried);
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
    Simulation first_;
    Simulation second_;
    SelfCheck report_;
    Shortcuts allowed_;
    bool interrupted_ = false;
};

}  // namespace

SelfCheckOutcome check_model(const TrialRunner& run, const Shortcuts& offered, const Trace& first,
                             const Trace& second) {
    return SelfChecker(run).check(offered, first, second);
}

}  // namespace atest
