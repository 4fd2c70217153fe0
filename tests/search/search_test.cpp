#include "search/rig.hpp"
#include "testing/catch.hpp"

namespace atest {
namespace {

const std::string never_violated = "horizon 9\ninput float u in [0, 1]\noutput float y\nalways (y < 2)\n";

SearchOptions any_strategy() {
    return {.strategy = GENERATE(Strategy::adaptive, Strategy::paper, Strategy::random, Strategy::pso)};
}

TEST_CASE("every simulation of every strategy keeps to the declarations") {
    const SearchOptions options = any_strategy();
    CAPTURE(options.strategy);
    const Searched searched(
        "horizon 14\ninput float u in [0, 5]\noutput float y\ninput int n in [1, 3]\ninput bool on\n"
        "parameter float p in [2, 3]\nhold u 4 s\nassume u + n <= 6\n"
        "always (on and n >= 2 implies eventually[0, 2] (y < 3 * p))\n",
        wire, {.budget = 40}, options);
    REQUIRE_FALSE(searched.traces.empty());
    std::size_t breaches = 0;
    for (const Trace& trace : searched.traces) {
        const auto u = trace[first_signal];
        const auto p = trace[SignalId{4}];
        std::size_t last_jump = 0;
        for (std::size_t t = 0; t < trace.length(); ++t) {
            const double n = trace[third_signal][t];
            const double on = trace[SignalId{3}][t];
            const bool jumps = t > 0 && u[t] != u[t - 1];
            const bool kept = u[t] >= 0 && u[t] <= 5 && (n == 1 || n == 2 || n == 3) &&
                              (on == 0 || on == 1) && p[t] == p[0] && p[0] >= 2 && p[0] <= 3 &&
                              u[t] + n <= 6 && (!jumps || t - last_jump >= 4);
            breaches += kept ? 0 : 1;
            last_jump = jumps ? t : last_jump;
        }
    }
    CHECK(breaches == 0);
}

TEST_CASE("a budget is spent exactly, and a seed means one run") {
    SearchOptions options = any_strategy();
    const Searched first(never_violated, wire, falsifying(25), options);
    CHECK(first.simulator.runs == 25);
    CHECK(first.campaign.simulations() == 25);
    CHECK(first.campaign.stop_reason() == StopReason::budget);
    CHECK(first.traces == Searched(never_violated, wire, falsifying(25), options).traces);
    ++options.seed;
    CHECK(first.traces != Searched(never_violated, wire, falsifying(25), options).traces);
}

TEST_CASE("a model with parameters and no inputs is searched") {
    const Searched searched(
        "horizon 3\nparameter float p in [0, 1]\noutput float y\nalways (abs(y - 0.7) > 0.03)\n", wire,
        falsifying(300), any_strategy());
    REQUIRE(searched.first_violation());
    CHECK(searched.campaign.stop_reason() == StopReason::complete);
}

TEST_CASE("a search stalls so many simulations after its last new goal") {
    const Searched searched(never_violated, wire, {.stall = 70}, {.strategy = Strategy::random});
    CHECK(searched.campaign.stop_reason() == StopReason::stall);
    CHECK(searched.campaign.simulations() == searched.campaign.milestones().back().simulation + 70);
}

TEST_CASE("a model that always fails ends the search early, and nothing passes") {
    const Step crash = [](Trace& trace, std::size_t t) { return wire(trace, t) && t < 4; };
    const Searched searched(never_violated, crash, {.budget = 1000},
                            {.strategy = GENERATE(Strategy::adaptive, Strategy::random)});
    CHECK(searched.campaign.stop_reason() == StopReason::model_fails);
    CHECK(searched.campaign.simulations() == 10);
    CHECK(searched.campaign.record(RequirementId{0}).verdicts[index_of(Verdict::pass)] == 0);
    CHECK(searched.campaign.findings().front().trace.length() == 5);
}

}  // namespace
}  // namespace atest
