#include <limits>

#include "automaton/fixtures.hpp"
#include "support/error.hpp"
#include "testing/catch.hpp"

namespace atest::fixtures {
namespace {

/// Locations, transitions and cases.
using Size = std::array<std::size_t, 3>;

Size size_of(const Automaton& automaton) {
    REQUIRE(automaton.listed());
    Size size{automaton.location_count(), automaton.transition_count(), 0};
    for (std::size_t index = 0; index < automaton.transition_count(); ++index) {
        size[2] += automaton[automaton[id_at<TransitionId>(index)].guard].cases.size();
    }
    return size;
}

Size size_of(std::string_view text) {
    return size_of(Built(text).automaton);
}

LocationKind kind_after(std::string_view text, const std::vector<std::vector<double>>& rows) {
    Built built(text);
    return built.automaton.kind(built.after(rows));
}

std::string meaning_after(std::string_view text, const std::vector<std::vector<double>>& rows) {
    Built built(text);
    return built.automaton.meaning(built.after(rows));
}

/// `always` of `count` copies of a pattern over the outputs x0, y0, x1, y1, ...
Built repeated(std::string_view pattern, std::string_view connective, int count,
               const AutomatonOptions& options = {}) {
    std::string declarations = "output float z\n";
    std::vector<std::string> parts;
    for (int k = 0; k < count; ++k) {
        declarations += fmt::format("output float x{0}\noutput float y{0}\n", k);
        parts.push_back(fmt::format(fmt::runtime(pattern), k));
    }
    return Built(fmt::format("always (({}))", fmt::join(parts, fmt::format(") {} (", connective))), options,
                 declarations);
}

TEST_CASE("the paper's example has 5 locations, 15 transitions and 18 cases") {
    CHECK(size_of(paper_formula) == Size{5, 15, 18});
}

TEST_CASE("sizes are those of the minimal automaton") {
    CHECK(size_of("always (a > 0 implies eventually[0,5] (c > 0))") == Size{7, 13, 14});
    CHECK(size_of("always[0,2000] (c < 120)") == Size{2003, 4004, 4004});
    CHECK(size_of("always (once[0,300] (a > 0) implies c > 0)") ==
          size_of("always (a > 0 implies always[0,300] (c > 0))"));
    CHECK(size_of("always (once[20,50] (a > 0) implies c > 0)") ==
          size_of("always (a > 0 implies always[20,50] (c > 0))"));
    CHECK(size_of("always (a > 0 implies not eventually[20,50] (c <= 0))") ==
          size_of("always (a > 0 implies always[20,50] (c > 0))"));
    const Size elevator = size_of(
        "always (((abs(diff(a)) <= 0.05) since[4,4] (diff(a) >= 0.5)) implies "
        "eventually[0,9] always[0,5] (abs(a - c) <= 0.3))");
    CHECK(elevator[0] == 241);
    CHECK(elevator[1] == 1147);
}

TEST_CASE("arithmetic decides which transitions exist, and ranges do not") {
    CHECK(size_of("always (c > 5 implies c > 3)") == Size{1, 1, 1});
    CHECK(size_of("always (2 * c > a + b iff c > 0.5 * a + 0.5 * b)") == Size{1, 1, 1});
    CHECK(size_of("always (a < 100)") == Size{2, 3, 3});
    CHECK(size_of(Built("always (k <= 1 or k >= 2)", {}, "output int k\n").automaton) == Size{1, 1, 1});
}

TEST_CASE("the end of a trace causes no violation") {
    const std::string_view text = "always eventually[1,2] (a > 0)";
    CHECK(kind_after(text, {}) == LocationKind::holds);
    CHECK(kind_after(text, {{1}, {1}, {1}}) == LocationKind::pending);
    CHECK(kind_after(text, {{1}, {0}, {0}}) == LocationKind::violated);
    CHECK(kind_after("eventually (a > 0)", {}) == LocationKind::pending);
    CHECK(kind_after("eventually (a > 0)", {{0}, {1}}) == LocationKind::satisfied);
    CHECK(kind_after("not (a > 0)", {}) == LocationKind::pending);
}

TEST_CASE("a violation that cannot be avoided is foreseen") {
    CHECK(kind_after("always (a > 0 implies eventually[1,3] (c > 5) and always[0,4] (c < 3))", {{1}}) ==
          LocationKind::violated);
}

TEST_CASE("a location says what is due and what is remembered") {
    CHECK(meaning_after(paper_formula, {}) == "nothing due");
    CHECK(meaning_after(paper_formula, {{0}}) == "nothing due; a < 4 seen just now");
    CHECK(meaning_after(paper_formula, {{5}}) == "c >= 4 due within 1 sample");
    CHECK(meaning_after(paper_formula, {{5}, {5}}) == "violated");
    CHECK(meaning_after("always[0,9] (c < 1)", {{0}}) == "c < 1 must hold for 9 samples");
    CHECK(meaning_after("always (a > 0 implies eventually[2,5] (c > 0))", {{1}}) ==
          "c > 0 due in 2 to 5 samples");
    CHECK(meaning_after("always (a > 0 implies always[2,5] (c > 0))", {{1}}) ==
          "c > 0 must hold from 2 to 5 samples ahead");
    CHECK(meaning_after("(c < 1) until (d > 0)", {{0}}) == "d > 0 due eventually with c < 1 until then");
    CHECK(meaning_after("always (((b < 1) since[3,3] (a > 0)) implies c > 0)", {{1}, {0}}) ==
          "nothing due; a > 0 seen 1 sample ago and b < 1 since");
}

TEST_CASE("independent predicates are never enumerated") {
    CHECK(size_of(repeated("x{0} > 0", "and", 40).automaton) == Size{2, 3, 42});
    CHECK(size_of(repeated("x{0} > 0", "or", 40).automaton) == Size{2, 3, 42});
    CHECK(size_of(repeated("x{0} > z", "and", 30).automaton) == Size{2, 3, 32});
    CHECK(size_of(repeated("x{0} > 0 and y{0} > 0", "or", 10).automaton) == Size{2, 3, 1035});
    CHECK(size_of(repeated("z == {0} implies next (x{0} > 0)", "and", 20).automaton)[0] == 22);
}

TEST_CASE("cases beyond the first 64 are reported on request") {
    Built built = repeated("x{0} > 0", "or", 70);
    std::vector<double> row(141);
    row[139] = 1;
    std::vector<Move> moves;
    built.automaton.run(built.trace_of({row}), moves);
    const GuardId guard = built.automaton[moves.at(0).transition].guard;
    CHECK(moves[0].cases == 0);
    CHECK(built.automaton.case_held(guard, 69, 0));
    CHECK_FALSE(built.automaton.case_held(guard, 68, 0));
}

TEST_CASE("samples that arithmetic calls impossible still move the automaton") {
    Built built("always (c + 1 > c and (c < 1 or c > 0) and (a > 0 implies next (c > 0)))");
    std::vector<Move> moves;
    built.automaton.run(
        built.trace_of({{1, 0, 1e300}, {1, 0, std::numeric_limits<double>::quiet_NaN()}, {0}}), moves);
    CHECK(moves.size() == 3);
}

TEST_CASE("an automaton over the limit grows on demand") {
    const std::string_view text = "always (a > 0 implies eventually[0,5] (c > 0))";
    CHECK(Built(text, {.max_locations = 7}).automaton.listed());
    Built built(text, {.max_locations = 6});
    CHECK_FALSE(built.automaton.listed());
    CHECK(built.automaton.outgoing(built.automaton.initial()).empty());
    built.automaton.expand(built.automaton.initial(), 2);
    CHECK(built.automaton.location_count() == 3);
    CHECK(built.automaton.meaning(built.after({{1}, {0}, {0}, {0}})) == "c > 0 due within 2 samples");
    CHECK_THROWS_AS(Built(text, {.max_locations = 2'000'000}), InputError);
}

TEST_CASE("growth on demand is bounded") {
    Built built("always (a > 0 implies eventually[200,400] (c > 0))", {.max_locations = 10'000});
    Random random(4);
    std::vector<Move> moves;
    for (int attempt = 0; attempt < 20; ++attempt) {
        built.automaton.run(random_trace(random, 4, 3'000), moves);
    }
    CHECK(moves.size() < 3'000);
    CHECK(built.automaton.location_count() < 10'010);
}

TEST_CASE("a location with too many transitions or cases stays unexpanded") {
    for (const auto& [pattern, connective] :
         {std::pair{"x{0} > 0 implies next (y{0} > 0)", "and"}, {"x{0} > 0 and y{0} > 0", "or"}}) {
        Built built = repeated(pattern, connective, 24, {.max_locations = 1'000});
        CHECK_FALSE(built.automaton.listed());
        CHECK(built.after({{0}, {0}}) == built.automaton.initial());
        CHECK(built.automaton.location_count() == 1);
    }
}

}  // namespace
}  // namespace atest::fixtures
