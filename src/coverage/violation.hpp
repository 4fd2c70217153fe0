#pragma once

#include <string>
#include <vector>

#include "trace/trace.hpp"

namespace atest {

/// A level that a formula compares a signal with: a line in that signal's plot.
struct Threshold {
    SignalId signal{};
    double value = 0;

    bool operator==(const Threshold&) const = default;
};

/// Each once.
std::vector<Threshold> thresholds_in(const Specification& spec, FormulaId formula);

/// One way in which a trace violates a requirement, at its first occurrence.
struct Violation {
    /// The part that failed, as text. Two violations of a requirement are alike if this is equal.
    std::string way;
    /// "`c >= 4` was due between 3 s and 4 s, after `a >= 4` at 3 s, but c was at most 2.5"
    std::string sentence;
    SourceSpan span;
    /// The violated window, in samples, both included.
    std::size_t first = 0;
    std::size_t last = 0;
    /// The trace cut to this many samples still shows the violation.
    std::size_t samples = 0;
    std::vector<Threshold> thresholds;  ///< of the part that failed
};

/// One for each way, the earliest first. Empty unless the monitor's verdict is `fail`.
std::vector<Violation> explain_violations(const Specification& spec, FormulaId formula, const Trace& trace);

}  // namespace atest
