#pragma once

#include "suite/build.hpp"

namespace atest {

/// A short test for each way in which the findings violate a requirement. Without a simulator they are only
/// cut.
std::vector<Test> make_witnesses(Campaign& campaign, Simulator* simulator, const SuiteOptions& options,
                                 SuiteCost& cost);

}  // namespace atest
