#pragma once

#include "coverage/refuter.hpp"

namespace atest {

/// What it takes to ask questions about a specification. The goals and the review share one, since a solver
/// is slow to start.
struct Reasoning {
    /// The questions are appended to `spec`. `last_sample` is that of a full test.
    Reasoning(Specification& spec, Solver& solver, std::size_t last_sample)
        : horizon(last_sample),
          builder(spec),
          evidence(builder, horizon),
          refuter(builder, solver, horizon) {}

    /// True at sample 0 unless the requirement's verdict is `fail`.
    FormulaId not_failed(FormulaId requirement) {
        return builder.negation(evidence.proved(part_of(builder.spec(), requirement, false)));
    }

    std::size_t horizon;
    FormulaBuilder builder;
    Evidence evidence;
    Refuter refuter;
};

}  // namespace atest
