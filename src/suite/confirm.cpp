#include "suite/confirm.hpp"

#include <algorithm>

#include "support/interrupt.hpp"

namespace atest {
namespace {

/// Each batch restarts the model's process, so batches are as large as memory comfortably allows.
constexpr std::size_t values_per_replay_batch = std::size_t{1} << 22U;

bool reproduces(const Test& test, const Simulation& replay, const Specification& spec) {
    if (test.fault || replay.fault) {
        return test.fault && replay.fault && test.fault->kind == replay.fault->kind;
    }
    for (std::size_t index = 0; index < spec.requirements.size(); ++index) {
        if (test.observation.verdicts[index] == Verdict::fail &&
            verdict_of(spec, spec.requirements[index].formula, replay.trace) != Verdict::fail) {
            return false;
        }
    }
    return replay.trace == test.trace;
}

void confirm_batch(std::span<Test* const> tests, const Specification& spec, Simulator& simulator,
                   SuiteCost& cost) {
    std::vector<Simulation> replays;
    for (const Test* test : tests) {
        replays.push_back({.trace = test->trace, .fresh = true});
    }
    simulator.run(replays);
    for (std::size_t index = 0; index < tests.size(); ++index) {
        if (const Simulation& replay = replays[index]; replay.finished) {
            ++cost.replays;
            cost.steps += replay.steps;
            tests[index]->confirmation = reproduces(*tests[index], replay, spec)
                                             ? Confirmation::reproduced
                                             : Confirmation::not_reproduced;
        }
    }
}

}  // namespace

void confirm(std::span<Test> tests, const Specification& spec, Simulator& simulator, SuiteCost& cost) {
    for (auto next = tests.begin(); next != tests.end() && !interrupted();) {
        std::vector<Test*> batch;
        for (std::size_t values = 0; next != tests.end() && values < values_per_replay_batch; ++next) {
            if (!next->fault || next->fault->kind != FaultKind::timeout) {
                batch.push_back(&*next);
                values += next->trace.length() * next->trace.signal_count();
            }
        }
        if (!batch.empty()) {
            confirm_batch(batch, spec, simulator, cost);
        }
    }
}

}  // namespace atest
