#include <set>

#include "search/rig.hpp"
#include "testing/catch.hpp"

namespace atest {
namespace {

TEST_CASE("planning finds a resonance that random search misses") {
    const std::string text = "horizon 59\ninput float u in [-1, 1]\noutput float y\nalways (y < 4.2)\n";
    CHECK(Searched(text, oscillator, falsifying(12)).first_violation());
    CHECK_FALSE(
        Searched(text, oscillator, falsifying(300), {.strategy = Strategy::random}).first_violation());
}

TEST_CASE("a condition on the inputs alone is solved, not guessed") {
    const Searched searched(
        "horizon 9\ninput float u in [0, 100]\noutput float y\nalways (u == 37.25 implies y < 30)\n", wire,
        falsifying(4));
    CHECK(searched.first_violation());
}

TEST_CASE("an output that the requirement ignores leads across a flat landscape") {
    // Each stage takes three samples near its own key.
    const Step lock = [](Trace& trace, std::size_t t) {
        constexpr std::array keys{0.3, 0.8, 0.55, 0.15, 2.0};
        const auto stage = trace[second_signal];
        const double now = t == 0 ? 0 : stage[t - 1];
        const auto fits = [&](std::size_t back) {
            return t >= back &&
                   std::abs(trace[first_signal][t - back] - keys.at(static_cast<std::size_t>(now))) < 0.07;
        };
        stage[t] = now + (fits(1) && fits(2) && fits(3) ? 1 : 0);
        trace[third_signal][t] = stage[t] == 4 ? 1 : 0;
        return true;
    };
    CHECK(Searched(
              "horizon 59\ninput float u in [0, 1]\noutput int stage\noutput bool open\nalways (not open)\n",
              lock, falsifying(1000))
              .first_violation());
}

TEST_CASE("a model that fails at the end of a range is searched where it works") {
    const Step fragile = [](Trace& trace, std::size_t t) {
        return wire(trace, t) && trace[first_signal][t] < 0.9;
    };
    const Searched searched("horizon 29\ninput float u in [-1, 1]\noutput float y\nalways (y < 2)\n", fragile,
                            falsifying(30));
    CHECK(searched.campaign.stop_reason() == StopReason::budget);
    CHECK(searched.traces.size() > 5);
}

TEST_CASE("a requirement about the first sample alone is planned for") {
    std::string text = "horizon 5\ninput float u in [0, 1]\noutput float y\n";
    for (const char name : std::string("abcdefg")) {
        text += std::string("input float ") + name + " in [0, 1]\n";
    }
    CHECK_FALSE(Searched(text + "y < 2\n", wire, falsifying(40)).first_violation());
}

TEST_CASE("no candidate is simulated twice, so a tiny input space runs out") {
    const Searched searched("horizon 1\ninput bool u\noutput float y\nalways (y < 2)\n", wire,
                            falsifying(100));
    std::set<std::pair<double, double>> inputs;
    for (const Trace& trace : searched.traces) {
        inputs.emplace(trace[first_signal][0], trace[first_signal][1]);
    }
    CHECK(inputs.size() == 4);
    CHECK(searched.campaign.simulations() == 4);
    CHECK(searched.campaign.stop_reason() == StopReason::exhausted);
}

}  // namespace
}  // namespace atest
