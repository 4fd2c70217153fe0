#pragma once

#include <fmt/format.h>

#include <array>
#include <string>

#include "spec/parse.hpp"
#include "support/random.hpp"
#include "trace/trace.hpp"

/// Formulas and traces over an input `a` and an output `x`, for property tests.
namespace atest::testing {

struct FormulaShape {
    int depth = 3;
    std::size_t longest_window = 4;
    bool undefined_terms = false;
};

inline Specification spec_over_a_and_x(const std::string& formulas) {
    return parse_specification({"random.stl", "input float a\noutput float x\n" + formulas});
}

inline std::string random_formula_text(Random& random, FormulaShape shape) {
    if (shape.depth-- == 0 || random.chance(0.1)) {
        constexpr std::array terms{"a",          "x", "a - x", "diff(x)", "abs(prev(a))", "min(a, -x) * 2",
                                   "sqrt(x + 1)"};
        constexpr std::array relations{"<", "<=", ">", ">=", "==", "!="};
        const char* term = terms[random.below(terms.size() - (shape.undefined_terms ? 0 : 1))];
        const char* relation = random.pick(relations);
        return random.chance(0.03) ? "true" : fmt::format("{} {} {}", term, relation, random.below(2));
    }
    const std::size_t first = random.chance(0.5) ? 0 : random.below(shape.longest_window + 1);
    const std::size_t last = first + random.below(shape.longest_window + 1);
    const std::string window =
        random.chance(0.25) ? fmt::format("[{},inf)", first) : fmt::format("[{},{}]", first, last);
    constexpr std::array forms{"not ({0})",
                               "next ({0})",
                               "prev ({0})",
                               "s_next ({0})",
                               "s_prev ({0})",
                               "rise({0})",
                               "fall({0})",
                               "always{2} ({0})",
                               "eventually{2} ({0})",
                               "historically{2} ({0})",
                               "once{2} ({0})",
                               "({0}) and ({1})",
                               "({0}) or ({1})",
                               "({0}) implies ({1})",
                               "({0}) iff ({1})",
                               "({0}) xor ({1})",
                               "({0}) until{2} ({1})",
                               "({0}) since{2} ({1})",
                               "({0}) unless{2} ({1})",
                               "({0}) until_strict{2} ({1})",
                               "({0}) since_strict{2} ({1})"};
    const std::string left = random_formula_text(random, shape);
    const std::string right = random_formula_text(random, shape);
    return fmt::format(fmt::runtime(random.pick(forms)), left, right, window);
}

/// Whole numbers from -2 to 2, in runs that are long in some traces and short in others.
inline Trace random_small_trace(Random& random, std::size_t length) {
    Trace trace(2, length);
    for (const SignalId signal : {SignalId{0}, SignalId{1}}) {
        const double change = random.log_uniform(0.01, 1);
        double value = static_cast<double>(random.below(5)) - 2;
        for (double& sample : trace[signal]) {
            sample = value = random.chance(change) ? static_cast<double>(random.below(5)) - 2 : value;
        }
    }
    return trace;
}

}  // namespace atest::testing
