#pragma once

#include "search/adaptive/objective.hpp"

namespace atest {

/// While what an objective lacks most depends on the inputs alone, has the solver supply it, so that no
/// simulation is spent on guessing. The outputs in `trace` stand in for those to come. The trace stays
/// admissible.
void meet_input_conditions(const Specification& spec, Solver& solver, InputSpace& space, Objective& objective,
                           Trace& trace, Random& random);

}  // namespace atest
