#pragma once

#include "spec/specification.hpp"

namespace atest {

/// Drops the assumptions and the signals that no requirement uses, which a recorded trace need not have.
/// Afterwards only the requirements' formulas are valid.
void keep_only_judged_signals(Specification& spec);

}  // namespace atest
