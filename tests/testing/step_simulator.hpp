#pragma once

#include <functional>

#include "model/simulator.hpp"

namespace atest {

/// Sets the outputs of one sample; false is a crash.
using Step = std::function<bool(Trace&, std::size_t)>;

/// A model that is a function in the test itself.
class StepSimulator : public Simulator {
public:
    explicit StepSimulator(Step step) : step_(std::move(step)) {}

    void run(std::span<Simulation> batch) override {
        for (Simulation& simulation : batch) {
            ++runs;
            for (simulation.steps = 0; simulation.steps < simulation.trace.length() && !simulation.fault;
                 ++simulation.steps) {
                if (!step_(simulation.trace, simulation.steps)) {
                    simulation.fault = ModelFault{FaultKind::crash, simulation.steps, "crash"};
                }
            }
            simulation.finished = true;
        }
    }

    std::size_t runs = 0;

private:
    Step step_;
};

}  // namespace atest
