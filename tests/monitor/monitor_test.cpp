#include "monitor/monitor.hpp"

#include "monitor/by_definition.hpp"
#include "monitor/comparisons.hpp"
#include "monitor/score_evaluator.hpp"
#include "monitor/truth_evaluator.hpp"
#include "testing/catch.hpp"
#include "testing/random_formulas.hpp"

using namespace atest;
using namespace atest::testing;

namespace {

using Mode = ByDefinition::Mode;
constexpr double infinity = std::numeric_limits<double>::infinity();

Trace trace_of_x(std::vector<double> x) {
    const std::size_t length = x.size();
    return {{std::vector<double>(length), std::move(x)}, length};
}

Verdict verdict_on(const std::string& formula, std::vector<double> x) {
    const Specification spec = spec_over_a_and_x(formula);
    return verdict_of(spec, spec.requirements[0].formula, trace_of_x(std::move(x)));
}

std::vector<double> robustness_on(const std::string& formula, std::vector<double> x,
                                  Semantics semantics = Semantics::standard) {
    const Specification spec = spec_over_a_and_x(formula);
    return robustness_signal(spec, spec.requirements[0].formula, trace_of_x(std::move(x)), semantics);
}

/// Alternates between short traces with short windows and some that span several words.
template <class Check>
void for_random_cases(std::uint64_t seed, int count, bool undefined_terms, Check check) {
    Random random(seed);
    for (int round = 0; round < count; ++round) {
        const bool wide = round % 4 == 0;
        const std::string text =
            random_formula_text(random, {wide ? 2 : 3, wide ? 140U : 4U, undefined_terms});
        const Specification spec = spec_over_a_and_x(text);
        const Trace trace = random_small_trace(random, 1 + random.below(wide ? 260 : 14));
        INFO(text << " in round " << round);
        check(spec, spec.requirements[0].formula, trace);
    }
}

}  // namespace

TEST_CASE("the verdict tells a violation from an open obligation") {
    CHECK(verdict_on("always (x >= 1)", {1, 1}) == Verdict::pass);
    CHECK(verdict_on("always (x > 1)", {2, 1}) == Verdict::fail);
    CHECK(verdict_on("eventually[0,2] (x > 0)", {0, 0}) == Verdict::inconclusive);
    CHECK(verdict_on("eventually[0,2] (x > 0)", {0, 0, 0}) == Verdict::fail);
    CHECK(verdict_on("always eventually[1,2] (x > 0)", {1, 1, 1}) == Verdict::inconclusive);
    CHECK(verdict_on("not always[0,5] (x > 0)", {1, 1}) == Verdict::inconclusive);
    CHECK(verdict_on("(x > 0) until[4,5] (x > 9)", {1, 0}) == Verdict::fail);
}

TEST_CASE("a comparison without a value passes neither way") {
    for (const char* formula : {"sqrt(x) < 1", "not (sqrt(x) < 1)", "sqrt(x) != 1", "max(ln(x), 1) > 0",
                                "(a / a > 1) implies false", "(sqrt(x) < 1) iff (sqrt(x) < 1)"}) {
        INFO(formula);
        CHECK(verdict_on(formula, {-1}) == Verdict::fail);
        CHECK(robustness_on(formula, {-1}) == std::vector{-infinity});
    }
    CHECK(verdict_on("always (x >= 0 implies sqrt(x) < 3)", {-1, 4}) == Verdict::pass);
}

TEST_CASE("the expanded operators mean what the manual says") {
    CHECK(robustness_on("rise(x > 0)", {1, 2, -3, 4}) == std::vector<double>{1, -1, -3, 3});
    CHECK(robustness_on("fall(x > 0)", {-1, 2, -3}) == std::vector<double>{1, -2, 2});
    CHECK(robustness_on("(x > 0) xor (x > 4)", {1, 6}) == std::vector<double>{1, -2});
    CHECK(robustness_on("(x > 0) until_strict[2,2] (x > 5)", {-9, 1, 7}) ==
          std::vector<double>{1, -infinity, -infinity});
    CHECK(robustness_on("(x > 0) since_strict[0,2] (x > 5)", {7, 1, -9}) == std::vector<double>{2, 2, 1});
    CHECK(robustness_on("(x > 0) unless[1,1] (x > 5)", {1, 2, -1}) == std::vector<double>{1, -1, -1});
}

TEST_CASE("the interface-aware semantics set inputs and outputs apart") {
    CHECK(robustness_on("a >= 0 implies x > 3", {1}, Semantics::output_robustness) ==
          std::vector<double>{-2});
    CHECK(robustness_on("a > 0 implies x > 3", {1}, Semantics::output_robustness) == std::vector{infinity});
    CHECK(robustness_on("a > 2 implies x > 3", {1}, Semantics::input_vacuity) == std::vector<double>{2});
}

TEST_CASE("truth agrees with its definition at every sample") {
    for_random_cases(1, 2000, true, [](const Specification& spec, FormulaId root, const Trace& trace) {
        TruthEvaluator truth(spec, {&root, 1});
        Trace longer = trace;
        longer.resize(trace.length() + 70);
        truth.evaluate(longer);
        truth.verdict(root);
        truth.evaluate(trace);
        const std::vector<double> plain = ByDefinition(spec, trace, Mode::truth).values(root);
        const std::vector<double> kleene = ByDefinition(spec, trace, Mode::kleene).values(root);
        std::vector<double> found_plain;
        std::vector<double> found_kleene;
        for (std::size_t t = 0; t < trace.length(); ++t) {
            found_plain.push_back(truth.holds(root, t) ? 1 : -1);
            found_kleene.push_back(truth.surely_true(root, t) ? 1 : truth.surely_false(root, t) ? -1 : 0);
        }
        REQUIRE(found_plain == plain);
        REQUIRE(found_kleene == kleene);
        REQUIRE(truth.first_holding(root, 1).value_or(trace.length()) ==
                static_cast<std::size_t>(std::find(plain.begin() + 1, plain.end(), 1) - plain.begin()));
    });
}

TEST_CASE("a negation is judged alike with and without a formula of its own") {
    for_random_cases(7, 500, true, [](Specification spec, FormulaId root, const Trace& trace) {
        const FormulaId negation = spec.add(Formula{.kind = FormulaKind::negation, .left = root});
        TruthEvaluator truth(spec, {&negation, 1});
        truth.evaluate(trace);
        for (std::size_t t = 0; t < trace.length(); ++t) {
            REQUIRE(truth.negation_surely_false(root, t) == truth.surely_false(negation, t));
        }
    });
}

TEST_CASE("no later sample undoes a failure") {
    for_random_cases(2, 600, true, [](const Specification& spec, FormulaId root, Trace trace) {
        const Verdict in_the_end = verdict_of(spec, root, trace);
        trace.resize(trace.length() / 2 + 1);
        REQUIRE((verdict_of(spec, root, trace) != Verdict::fail || in_the_end == Verdict::fail));
    });
}

TEST_CASE("robustness agrees with its definition at every sample") {
    for_random_cases(3, 1200, true, [](const Specification& spec, FormulaId root, const Trace& trace) {
        REQUIRE(robustness_signal(spec, root, trace) ==
                ByDefinition(spec, trace, Mode::robustness).values(root));
    });
}

TEST_CASE("scores agree with robustness, and stem from their critical points") {
    for_random_cases(4, 800, false, [](const Specification& spec, FormulaId root, const Trace& trace) {
        ScoreEvaluator evaluator(spec, {&root, 1});
        evaluator.evaluate(trace.length(), [&](FormulaId id, std::span<double> out) {
            evaluate_margin(spec, id, trace, out);
        });
        const std::vector<double> expected = robustness_signal(spec, root, trace);
        REQUIRE(std::ranges::equal(evaluator.scores(root), expected));
        for (std::size_t t = 0; t < trace.length(); t += 3) {
            const auto point = evaluator.critical_point(root, t);
            REQUIRE(point.has_value() == std::isfinite(expected[t]));
            if (point) {
                REQUIRE(evaluator.scores(point->comparison)[point->sample] ==
                        (point->positive ? expected[t] : -expected[t]));
            }
        }
    });
}

TEST_CASE("a long trace, evaluated in pieces, gives the same as in one go") {
    Random random(5);
    for (int round = 0; round < 60; ++round) {
        const std::string text = random_formula_text(random, {.longest_window = round % 2 == 0 ? 5U : 200U});
        const Specification spec = spec_over_a_and_x(text);
        const FormulaId root = spec.requirements[0].formula;
        const Trace trace = random_small_trace(random, 4000 + random.below(30'000));
        ScoreEvaluator whole(spec, {&root, 1});
        whole.evaluate(trace.length(),
                       [&](FormulaId id, std::span<double> out) { evaluate_margin(spec, id, trace, out); });
        INFO(text);
        REQUIRE(std::ranges::equal(whole.scores(root), robustness_signal(spec, root, trace)));
    }
}

TEST_CASE("evaluators outlast additions to the specification") {
    Specification spec = spec_over_a_and_x("always (x > 0)");
    const FormulaId root = spec.requirements[0].formula;
    TruthEvaluator truth(spec, {&root, 1});
    spec.formulas.resize(10'000);
    spec.terms.resize(10'000);
    truth.evaluate(trace_of_x({1, 0}));
    CHECK(truth.verdict(root) == Verdict::fail);
}
