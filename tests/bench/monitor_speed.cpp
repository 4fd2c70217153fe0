// Times the monitor in memory, and prints "NAME SECONDS" lines for bench_monitor.py.
#include <fmt/format.h>

#include <algorithm>
#include <ctime>

#include "monitor/comparisons.hpp"
#include "monitor/score_evaluator.hpp"
#include "monitor/truth_evaluator.hpp"
#include "spec/parse.hpp"
#include "support/random.hpp"

namespace {

using namespace atest;

Specification paper_with_windows_of(std::size_t samples) {
    return parse_specification(
        {"paper.stl",
         fmt::format("input float a, b\noutput float c, d\n"
                     "always (historically[0,{0}] (a >= 4) implies ((b <= 0 and eventually[0,{0}] (c >= 4))"
                     " or (b > 0 and eventually[0,{0}] (d >= 6))))",
                     samples)});
}

Trace noise(std::size_t length) {
    Random random(1);
    Trace trace(4, length);
    for (std::size_t signal = 0; signal < trace.signal_count(); ++signal) {
        std::ranges::generate(trace[id_at<SignalId>(signal)], [&] { return random.uniform(-10, 10); });
    }
    return trace;
}

/// The paper's formula in one pass without branches, which std::min and std::max would bring in.
std::vector<double> robustness_by_hand(const Trace& trace) {
    const auto least = [](double x, double y) { return x < y ? x : y; };
    const auto greatest = [](double x, double y) { return x > y ? x : y; };
    const auto a = trace[SignalId{0}];
    const auto b = trace[SignalId{1}];
    const auto c = trace[SignalId{2}];
    const auto d = trace[SignalId{3}];
    std::vector<double> result(trace.length());
    double worst = std::numeric_limits<double>::infinity();
    for (std::size_t t = result.size(); t-- > 0;) {
        const std::size_t before = t > 0 ? t - 1 : t;
        const std::size_t after = std::min(t + 1, result.size() - 1);
        const double trigger = least(a[t], a[before]) - 4;
        const double response =
            greatest(least(-b[t], greatest(c[t], c[after]) - 4), least(b[t], greatest(d[t], d[after]) - 6));
        result[t] = worst = least(worst, greatest(-trigger, response));
    }
    return result;
}

/// The best of several rounds, in processor time per call.
template <class Work>
void report_time(std::string_view name, int calls, Work work) {
    double best = std::numeric_limits<double>::infinity();
    for (int round = 0; round < 15; ++round) {
        const std::clock_t start = std::clock();
        for (int call = 0; call < calls; ++call) {
            work();
        }
        best = std::min(best, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / calls);
    }
    fmt::print("{} {}\n", name, best);
}

void time_evaluators(const Specification& spec, std::size_t length) {
    const FormulaId root = spec.requirements[0].formula;
    const Trace trace = noise(length);
    TruthEvaluator truth(spec, {&root, 1});
    report_time(fmt::format("verdict_{}", length), 1000, [&] {
        truth.evaluate(trace);
        truth.verdict(root);
    });
    ScoreEvaluator scores(spec, {&root, 1});
    report_time(fmt::format("scores_{}", length), 1000, [&] {
        scores.evaluate(length,
                        [&](FormulaId id, std::span<double> out) { evaluate_margin(spec, id, trace, out); });
    });
}

}  // namespace

int main() try {
    const Trace trace = noise(1'000'000);
    std::vector<double> by_hand;
    std::vector<double> monitored;
    report_time("by_hand", 1, [&] { by_hand = robustness_by_hand(trace); });
    for (const std::size_t window : {100'000, 1'000, 1}) {
        const Specification spec = paper_with_windows_of(window);
        report_time(fmt::format("window_{}", window), 1,
                    [&] { monitored = robustness_signal(spec, spec.requirements[0].formula, trace); });
    }
    time_evaluators(paper_with_windows_of(1), 40);
    time_evaluators(paper_with_windows_of(250), 3300);
    return monitored == by_hand ? 0 : 1;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 2;
}
