#pragma once

#include <span>

#include "suite/suite.hpp"

namespace atest {

/// Cuts a test without a fault to the samples that it needs to meet some of its goals, and to give their
/// requirements a verdict if it gave one before.
void trim(Test& test, std::span<const Hit> needed, Goals& goals);

}  // namespace atest
