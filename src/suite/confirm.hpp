#pragma once

#include <span>

#include "suite/suite.hpp"

namespace atest {

/// In a process of its own, since an earlier test may have left something in a global variable.
void confirm_alone(Test& test, const Specification& spec, Simulator& simulator, SuiteCost& cost);

/// For each requirement, the first test that violates it, alone.
void confirm_first_failures(std::span<Test> tests, const Specification& spec, Simulator& simulator,
                            SuiteCost& cost);

/// Runs tests afresh, and notes whether they gave the same outputs and verdicts, or the same kind of fault:
/// the failing ones, those that stem from a snapshot and a sample of the rest, or all if the model is
/// distrusted or one of those differs. Witnesses run alone. A test that timed out is not run again.
void confirm(std::span<Test> tests, const Specification& spec, Simulator& simulator, bool distrust_model,
             SuiteCost& cost);

}  // namespace atest
