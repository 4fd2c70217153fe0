#include "solver/solver.hpp"

#include <fmt/format.h>

#include <cmath>

#include "monitor/truth_evaluator.hpp"
#include "spec/parse.hpp"
#include "spec/queries.hpp"
#include "support/random.hpp"
#include "testing/catch.hpp"

namespace atest {
namespace {

constexpr std::string_view solver_signals = R"(
input float a in [-10, 10]
input float b in [-10, 10]
input int n in [0, 5]
parameter float m in [1, 2]
output float c
output float d in [0, 5]
output int gear in [1, 4]
output bool on
)";

/// A guard, written as a disjunction of conjunctions of comparisons.
struct Question {
    explicit Question(std::string_view text, std::string_view declarations = "")
        : spec(parse_specification(
              {"test.stl", fmt::format("{}{}\nr = {}\n", solver_signals, declarations, text)})),
          formula(spec.requirements.front().formula) {
        add_cases(formula);
        trace[signal("m")][0] = trace[signal("m")][1] = 1;
    }

    void add_cases(FormulaId part) {
        if (spec[part].kind == FormulaKind::disjunction) {
            add_cases(spec[part].left);
            add_cases(spec[part].right);
            return;
        }
        Cube& cube = guard.cases.emplace_back();
        for (const FormulaId comparison : comparisons_in(spec, part)) {
            cube.push_back({comparison, true});
        }
    }

    SignalId signal(std::string_view name) const { return find_signal(spec, name).value(); }
    double& at(std::string_view name, std::size_t sample = 1) { return trace[signal(name)][sample]; }
    Answer satisfiable(Domain domain) { return solver.satisfiable(guard.cases.front(), domain); }
    bool choose(std::size_t sample = 1) { return solver.choose_inputs(guard.cases.front(), trace, sample); }

    bool holds(FormulaId part, std::size_t sample = 1) const {
        TruthEvaluator evaluator(spec, {&part, 1});
        evaluator.evaluate(trace);
        return evaluator.holds(part, sample);
    }

    Specification spec;
    FormulaId formula;
    Guard guard;
    Solver solver{spec};
    Trace trace{spec.signals.size(), 2};
};

Answer forceable(std::string_view text, std::string_view declarations = "") {
    Question question(text, declarations);
    return question.solver.forceable(question.guard);
}

std::string input_set(std::string_view text, Outputs outputs) {
    Question question(text);
    return question.solver.input_set(question.guard, outputs).value_or("unknown");
}

std::vector<std::size_t> combination_counts(std::string_view text, std::string_view declarations = "") {
    Question question(text, declarations);
    std::vector<std::size_t> counts;
    for (const Dependence& dependence :
         question.solver.dependences(comparisons_in(question.spec, question.formula))) {
        counts.push_back(dependence.combinations.size());
    }
    return counts;
}

TEST_CASE("satisfiability follows the types, and on request the ranges and assumptions") {
    CHECK(Question("a > 5 and a < 3").satisfiable(Domain::types) == Answer::no);
    CHECK(Question("a > 12").satisfiable(Domain::types) == Answer::yes);
    CHECK(Question("a > 12").satisfiable(Domain::declared) == Answer::no);
    CHECK(Question("gear > 1 and gear < 2").satisfiable(Domain::types) == Answer::no);
    CHECK(Question("on > 1").satisfiable(Domain::types) == Answer::no);
    CHECK(Question("a > 8", "assume a <= b\nassume b <= n").satisfiable(Domain::declared) == Answer::no);
    CHECK(Question("diff(a) > 20").satisfiable(Domain::declared) == Answer::no);
    CHECK(Question("diff(a) > 19").satisfiable(Domain::declared) == Answer::yes);
    CHECK(Question("diff(m) > 0").satisfiable(Domain::types) == Answer::no);
    CHECK(Question("0.1 * a > 1 and a <= 10").satisfiable(Domain::types) == Answer::no);
}

TEST_CASE("non-linear terms are decided or left unknown") {
    CHECK(Question("a * a + b * b < 1 and a * b > 1").satisfiable(Domain::types) == Answer::no);
    CHECK(Question("sqrt(d) > 3").satisfiable(Domain::types) == Answer::yes);
    CHECK(Question("sqrt(d) > 3").satisfiable(Domain::declared) == Answer::no);
    CHECK(Question("a / m > 10").satisfiable(Domain::declared) == Answer::no);
    CHECK(Question("n * n == 2").satisfiable(Domain::declared) == Answer::no);
    CHECK(Question("exp(a) < 0").satisfiable(Domain::types) == Answer::no);
    CHECK(Question("exp(a) > 1e9").satisfiable(Domain::declared) == Answer::unknown);
    CHECK(Question("pow(a, 40) + pow(b, a) < 3").satisfiable(Domain::types) == Answer::unknown);
    CHECK(Question("pow(n, 3) + pow(gear, 3) == pow(prev(n), 3) and n > 0 and gear > 0")
              .satisfiable(Domain::types) != Answer::yes);
}

TEST_CASE("dependences list the combinations that can occur") {
    using Counts = std::vector<std::size_t>;
    CHECK(combination_counts("a > 5 and a > 3 and b > 0") == Counts{3});
    CHECK(combination_counts("2 * c > a + b and c > 0.5 * a + 0.5 * b") == Counts{2});
    CHECK(combination_counts("a < b and b < c and c < a") == Counts{7});
    CHECK(combination_counts("gear == 1 and gear == 2 and gear > 0 and gear < 3") == Counts{4});

    std::string declarations;
    std::string bands = "c > 0";
    for (int k = 0; k < 20; ++k) {
        declarations += fmt::format("output float x{}\n", k);
        bands += fmt::format(" and x{0} > c and x{0} < c + 1", k);
    }
    CHECK(combination_counts(bands, declarations) == Counts(20, 3));
}

TEST_CASE("a guard is forceable if some inputs work against all outputs") {
    CHECK(forceable("a >= 4 and b < 0") == Answer::yes);
    CHECK(forceable("a >= 12") == Answer::no);
    CHECK(forceable("a >= 4", "assume a < 4") == Answer::no);
    CHECK(forceable("a >= 4 and c > 0") == Answer::no);
    CHECK(forceable("a >= 4 and c > 0 or a >= 5 and c <= 0") == Answer::yes);
    CHECK(forceable("d <= 5") == Answer::yes);
    CHECK(forceable("a > c") == Answer::no);
    CHECK(forceable("a > d") == Answer::yes);
    CHECK(forceable("abs(a - d) <= 2.5") == Answer::yes);
    CHECK(forceable("abs(a - d) < 2.5") == Answer::no);
    CHECK(forceable("abs(a - gear) >= 0.5 and a > 1 and a < 4") == Answer::yes);
    CHECK(forceable("n > gear") == Answer::yes);
    CHECK(forceable("diff(a) >= 0.5") == Answer::yes);
    CHECK(forceable("prev(c) > 0 and a > 0") == Answer::no);
    CHECK(forceable("abs(a - prev(d)) < 0.1") == Answer::yes);
    CHECK(forceable("a * a > 4") == Answer::yes);
    CHECK(forceable("a * b > 4 and a > d or c * c < 1") == Answer::yes);
    CHECK(forceable("a * c > exp(d)") == Answer::unknown);
}

TEST_CASE("input sets read as predicates") {
    CHECK(input_set("a >= 4 and b < 0", Outputs::any) == "a >= 4 and b < 0");
    CHECK(input_set("a >= 4 and c > 0", Outputs::helpful) == "a >= 4");
    CHECK(input_set("a >= 4 and c > 0", Outputs::any) == "false");
    CHECK(input_set("abs(a - c) <= 1", Outputs::helpful) == "true");
    CHECK(input_set("a > d", Outputs::any) == "a > 5");
    CHECK(input_set("a * c > exp(d)", Outputs::any) == "unknown");
}

TEST_CASE("chosen inputs stay where they are if they can, and else nearby") {
    Question question("a >= 4 and c > 0");
    question.at("a") = 7;
    question.at("b") = 2;
    REQUIRE(question.choose());
    CHECK(question.at("a") == 7);
    question.at("a") = -3;
    REQUIRE(question.choose());
    CHECK(question.at("a") == Approx(4).margin(0.02));
    CHECK(question.at("b") == 2);
}

TEST_CASE("chosen inputs depend on the earlier sample, and `diff` is 0 at the first") {
    Question question("diff(a) >= 0.5");
    CHECK_FALSE(question.choose(0));
    question.at("a", 0) = 9.7;
    CHECK_FALSE(question.choose());
    question.at("a", 0) = 0.1;
    REQUIRE(question.choose());
    CHECK(question.holds(question.formula));
}

TEST_CASE("chosen inputs hold in double arithmetic") {
    Random random(7);
    for (const std::string_view text :
         {"a + b > 0.3 and a - b < 0.1", "3 * a + 0.7 * b >= 1.1 and n > 2.5",
          "abs(diff(a)) <= 0.05 and b / 3 >= a / 7", "a * a + b * b <= 2 and a * m >= 1",
          "exp(a) > 50 and ln(b) < 0", "a == b + 1"}) {
        Question question(text, "assume a + 0.1 * b <= 7.3");
        for (int round = 0; round < 15; ++round) {
            question.at("a", 0) = random.uniform(-6, 6);
            question.at("a") = random.uniform(-12, 12);
            question.at("b") = random.uniform(-12, 12);
            question.at("n") = random.uniform(-1, 7);
            INFO(text << ", round " << round);
            REQUIRE(question.choose());
            CHECK(question.holds(question.formula));
            CHECK(question.holds(question.spec.assumptions.front()));
            CHECK(std::max(std::abs(question.at("a")), std::abs(question.at("b"))) <= 10);
            CHECK(question.at("n") == std::round(question.at("n")));
        }
    }
}

TEST_CASE("forced inputs hold at the ends of an output's range") {
    Question question("a - d >= 0.3");
    REQUIRE(question.solver.force_inputs(question.guard, question.trace, 1));
    question.at("d") = 5;
    CHECK(question.holds(question.formula));
}

TEST_CASE("parameters move to where the assumptions can be met") {
    Question question("a > 0", "assume a >= 4 + 4 * (2 - m) + 4");
    REQUIRE(question.solver.choose_parameters(question.trace));
    CHECK(question.at("m") >= 1.5);
    CHECK(question.at("m", 0) == question.at("m"));
    CHECK(question.choose());
}

}  // namespace
}  // namespace atest
