#include "monitor/monitor.hpp"

#include "monitor/truth_evaluator.hpp"

namespace atest {

std::string_view name_of(Verdict verdict) {
    return verdict == Verdict::pass ? "pass" : verdict == Verdict::fail ? "fail" : "inconclusive";
}

Verdict verdict_of(const Specification& spec, FormulaId formula, const Trace& trace) {
    TruthEvaluator truth(spec, {&formula, 1});
    truth.evaluate(trace);
    return truth.verdict(formula);
}

}  // namespace atest
