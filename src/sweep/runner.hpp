#pragma once

#include "run/generate.hpp"
#include "sweep/sweep.hpp"

namespace atest::sweep {

struct SweepOptions {
    /// The grid fills in the rest. Here `run.model.jobs` counts runs at once, each with one worker.
    GenerateOptions common;
    Grid grid;
    std::optional<Shard> shard;
};

/// Keeps each run in a file of its own under the output folder, and skips those that are there already.
/// After an interrupt the sweep lacks some runs. Bad input throws InputError before anything is written.
Sweep run_sweep(const SweepOptions& options);

}  // namespace atest::sweep
