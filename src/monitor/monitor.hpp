#pragma once

#include <string_view>
#include <vector>

#include "spec/specification.hpp"
#include "trace/trace.hpp"

namespace atest {

enum class Verdict { pass, fail, inconclusive };

std::string_view name_of(Verdict verdict);

/// From Boolean truth, never from the sign of a robustness. The trace has at least one sample.
Verdict verdict_of(const Specification& spec, FormulaId formula, const Trace& trace);

enum class Semantics { standard, output_robustness, input_vacuity };

/// The robustness at every sample.
std::vector<double> robustness_signal(const Specification& spec, FormulaId formula, const Trace& trace,
                                      Semantics semantics = Semantics::standard);

}  // namespace atest
