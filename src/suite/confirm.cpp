#include "suite/confirm.hpp"

#include <algorithm>
#include <array>

#include "support/interrupt.hpp"

namespace atest {
namespace {

/// Each batch restarts the model's process, so batches are as large as memory comfortably allows.
constexpr std::size_t values_per_replay_batch = std::size_t{1} << 20U;
/// Simulations are slow, so of the tests that do not fail only some are replayed while all of those
/// reproduce.
constexpr std::size_t other_tests_sampled = 20;

bool fails(const Test& test) {
    return test.fault || std::ranges::count(test.observation.verdicts, Verdict::fail) > 0;
}

bool is_timeout(const Test& test) {
    return test.fault && test.fault->kind == FaultKind::timeout;
}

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

void confirm_all(std::span<Test* const> tests, const Specification& spec, Simulator& simulator,
                 SuiteCost& cost) {
    while (!tests.empty() && !interrupted()) {
        std::size_t size = 0;
        for (std::size_t values = 0; size < tests.size() && values < values_per_replay_batch; ++size) {
            values += tests[size]->trace.length() * tests[size]->trace.signal_count();
        }
        confirm_batch(tests.first(size), spec, simulator, cost);
        tests = tests.subspan(size);
    }
}

}  // namespace

void confirm_alone(Test& test, const Specification& spec, Simulator& simulator, SuiteCost& cost) {
    if (!is_timeout(test)) {
        confirm_all(std::array{&test}, spec, simulator, cost);
    }
}

void confirm_first_failures(std::span<Test> tests, const Specification& spec, Simulator& simulator,
                            SuiteCost& cost) {
    for (std::size_t requirement = 0; requirement < spec.requirements.size(); ++requirement) {
        const auto first = std::ranges::find_if(
            tests, [&](const Test& test) { return test.observation.verdicts[requirement] == Verdict::fail; });
        if (first != tests.end() && first->confirmation == Confirmation::not_replayed) {
            confirm_alone(*first, spec, simulator, cost);
        }
    }
}

void confirm(std::span<Test> tests, const Specification& spec, Simulator& simulator, bool distrust_model,
             SuiteCost& cost) {
    std::vector<Test*> due;
    std::vector<Test*> spared;
    std::size_t sampled = 0;
    for (Test& test : tests) {
        if (test.is_witness) {
            confirm_alone(test, spec, simulator, cost);
        } else if (!is_timeout(test)) {
            (fails(test) || test.resumed || ++sampled <= other_tests_sampled ? due : spared).push_back(&test);
        }
    }
    confirm_all(due, spec, simulator, cost);
    if (distrust_model || std::ranges::count(tests, Confirmation::not_reproduced, &Test::confirmation) > 0) {
        confirm_all(spared, spec, simulator, cost);
    }
}

}  // namespace atest
