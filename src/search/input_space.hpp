#pragma once

#include <vector>

#include "solver/solver.hpp"
#include "support/random.hpp"

namespace atest {

/// The inputs and parameters that a specification admits: ranges, types, `hold` and `assume`.
class InputSpace {
public:
    /// Throws InputError if the assumptions admit nothing.
    InputSpace(const Specification& spec, Solver& solver);

    bool admits(const Trace& trace) const;

    /// Moves a trace to an admissible one nearby. An admissible prefix stays as it is.
    void repair(Trace& trace);

    /// Admissible constant pieces of random length, over the whole horizon.
    Trace draw(Random& random);
};

}  // namespace atest
