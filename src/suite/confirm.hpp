#pragma once

#include <span>

#include "suite/suite.hpp"

namespace atest {

/// Runs each test afresh, and notes whether it gave the same outputs and verdicts, or the same kind of fault.
/// A test that timed out is not run again.
void confirm(std::span<Test> tests, const Specification& spec, Simulator& simulator, SuiteCost& cost);

}  // namespace atest
