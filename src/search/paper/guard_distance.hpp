#pragma once

#include <map>

#include "search/paper/bench.hpp"

namespace atest::paper {

/// How far the last sample of a trace is from a guard, in shares of the signals' ranges.
class GuardDistance {
public:
    GuardDistance(Bench& bench, const Guard& guard);

    double operator()(const Trace& trace);

private:
    const Specification& spec_;
    const Guard& guard_;
    std::map<FormulaId, double> scales_;
    std::map<FormulaId, double> margins_;
    std::vector<double> samples_;
};

}  // namespace atest::paper
