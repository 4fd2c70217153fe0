#include "game/game.hpp"

#include <algorithm>

#include "automaton/fixtures.hpp"
#include "testing/catch.hpp"

namespace atest::fixtures {
namespace {

/// The paper's fixpoint, word for word.
std::vector<std::optional<Rank>> ranks_by_the_book(Built& built, LocationId target) {
    const Automaton& automaton = built.automaton;
    std::vector<std::optional<Rank>> ranks(automaton.location_count());
    ranks[index_of(target)] = Rank{};
    const auto extend = [&](Rank rank) {
        const auto region = ranks;
        for (std::size_t location = 0; location < ranks.size(); ++location) {
            std::vector<TransitionTarget> moves;
            for (const TransitionId transition : automaton.outgoing(id_at<LocationId>(location))) {
                if (region[index_of(automaton[transition].to)]) {
                    moves.push_back({transition});
                }
            }
            const Guard guard = guard_of(automaton, moves);
            const auto possible = [&](const Cube& cube) {
                return built.solver.satisfiable(cube, Domain::declared) != Answer::no;
            };
            if (!region[location] && (rank.forced_moves > 0 ? built.solver.forceable(guard) == Answer::yes
                                                            : std::ranges::any_of(guard.cases, possible))) {
                ranks[location] = rank;
            }
        }
        return ranks != region;
    };
    Rank rank;
    do {
        while (extend({rank.cooperative_moves, ++rank.forced_moves})) {
        }
        rank = {rank.cooperative_moves + 1, 0};
    } while (extend(rank));
    return ranks;
}

TEST_CASE("the paper's example needs two cooperative moves to reach the violation") {
    Built built(paper_formula, {}, "input float a\ninput float b\noutput float c\noutput float d\n");
    const LocationId violated = built.after({{5}, {5}});
    const CooperativeStrategy strategy = solve(built.automaton, {.locations = {violated}}, built.solver);
    const auto advice = [&](const std::vector<std::vector<double>>& rows) {
        return strategy[index_of(built.after(rows))];
    };
    CHECK(strategy[index_of(violated)].control == Control::target);
    CHECK(advice({{5}}).control == Control::cooperative);
    CHECK(advice({{5}}).rank == Rank{1, 0});
    CHECK(advice({}).rank == Rank{2, 0});
    CHECK(advice({}).good.size() == 2);
    CHECK(built.solver.input_set(guard_of(built.automaton, advice({}).good), Outputs::helpful) == "a >= 4");
    CHECK(advice({{0}}).control == Control::force);
    CHECK(advice({{0}}).rank == Rank{2, 1});
    CHECK(built.solver.input_set(guard_of(built.automaton, advice({{0}}).good), Outputs::any) == "a >= 4");
}

TEST_CASE("ranges and avoided transitions leave no hope") {
    Built built("always (a < 12 and (b > 0 implies next (c > 0)))");
    const Automaton& automaton = built.automaton;
    const LocationId violated = built.after({{20}});
    const std::vector<TransitionTarget> good =
        solve(automaton, {.locations = {violated}}, built.solver)[0].good;
    REQUIRE(good.size() == 1);
    CHECK(automaton[good[0].transition].to == built.after({{0, 1}}));
    CHECK(solve(automaton, {.locations = {violated}, .avoided = {good[0].transition}}, built.solver)[0]
              .control == Control::no_hope);
}

TEST_CASE("a transition can be forced where one of its cases cannot") {
    Built built("always (a < 5 and c < 5)");
    const TransitionId violation = built.automaton.outgoing({}).back();
    const auto control = [&](std::optional<std::size_t> case_index) {
        return solve(built.automaton, {.transitions = {{violation, case_index}}}, built.solver)[0].control;
    };
    CHECK(control(std::nullopt) == Control::force);
    CHECK(control(0) == Control::force);
    CHECK(control(1) == Control::cooperative);
}

TEST_CASE("a move that Z3 cannot decide is cooperative") {
    Built built("always (a * exp(d) < 0.001)");
    CHECK(solve(built.automaton, {.locations = {built.after({{1}})}}, built.solver)[0].control ==
          Control::cooperative);
}

TEST_CASE("on demand, a game is solved on the part that has been built") {
    Built built("always (a > 0 implies eventually[0,5] (c > 0))", {.max_locations = 1});
    const LocationId waiting = built.after({{1}, {0}});
    const CooperativeStrategy strategy = solve(built.automaton, {.locations = {waiting}}, built.solver);
    CHECK(strategy.size() == 3);
    CHECK(strategy[0].rank == Rank{2, 0});
}

TEST_CASE("ranks are those of the paper's fixpoint, and a forced move succeeds against any output") {
    Random random(5);
    std::size_t forced = 0;
    for (int round = 0; round < 40; ++round) {
        const std::string text = "always (" + random_formula(random, 3) + ")";
        INFO(text);
        Built built(text, {.max_locations = 60});
        Automaton& automaton = built.automaton;
        if (!automaton.listed()) {
            continue;
        }
        const auto target = id_at<LocationId>(random.below(automaton.location_count()));
        const CooperativeStrategy strategy = solve(automaton, {.locations = {target}}, built.solver);
        const auto expected = ranks_by_the_book(built, target);
        for (std::size_t location = 0; location < strategy.size(); ++location) {
            const Advice& advice = strategy[location];
            REQUIRE((advice.control == Control::no_hope ? std::nullopt : std::optional(advice.rank)) ==
                    expected[location]);
        }
        std::vector<Move> moves;
        for (std::size_t length = 2; length < 10; ++length) {
            Trace trace = random_trace(random, 4, length);
            automaton.run(trace, moves);
            const Advice& advice = strategy[index_of(automaton[moves.back().transition].from)];
            if (advice.control != Control::force) {
                continue;
            }
            if (!built.solver.force_inputs(guard_of(automaton, advice.good), trace, length - 1)) {
                REQUIRE(text.find("diff") != std::string::npos);
                continue;
            }
            ++forced;
            for (int reply = 0; reply < 25; ++reply) {
                trace[SignalId{2}].back() = reply / 5 - 2;  // NOLINT(bugprone-integer-division)
                trace[SignalId{3}].back() = reply % 5 - 2;
                automaton.run(trace, moves);
                REQUIRE(strategy[index_of(automaton[moves.back().transition].to)].rank < advice.rank);
                REQUIRE(strategy[index_of(automaton[moves.back().transition].to)].control !=
                        Control::no_hope);
            }
        }
    }
    CHECK(forced > 20);
}

}  // namespace
}  // namespace atest::fixtures
