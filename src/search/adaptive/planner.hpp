#pragma once

#include "search/adaptive/objective.hpp"
#include "search/adaptive/surrogate.hpp"

namespace atest {

struct PlanOptions {
    double radius =
        1;  ///< how far the inputs may stray from the start, which is as far as the surrogate is trusted
    double effort = 1;  ///< relative to the usual number of predictions
};

struct Plan {
    Trace trace;
    double cost = 0;
    double gain = 0;  ///< over the start
};

/// Minimises an objective on a surrogate, which costs no simulation. Everything is on the objective's grid.
Plan plan_inputs(const Specification& spec, const InputSpace& space, Objective& objective,
                 Surrogate& surrogate, const Trace& start, const PlanOptions& options, Random& random);

}  // namespace atest
