// Prints the processor seconds that single uses of an automaton take, for bench_automata.py.
#include <fmt/format.h>

#include <ctime>

#include "game/target.hpp"
#include "spec/parse.hpp"
#include "support/random.hpp"

namespace {

using namespace atest;

constexpr std::size_t trace_length = 3'300;

struct Subject {
    explicit Subject(std::string_view formula)
        : spec(parse_specification(
              {"bench.stl", fmt::format("input float a in [-10, 10]\noutput float c\n{}", formula)})) {}

    Specification spec;
    Solver solver{spec};
    Automaton automaton{spec, spec.requirements.front().formula, solver};
};

/// `a` in pieces of about 50 samples, and `c` mostly equal to it.
Trace wandering_trace(Random& random) {
    Trace trace(2, trace_length);
    double level = 0;
    for (std::size_t sample = 0; sample < trace_length; ++sample) {
        level = random.chance(0.02) ? random.uniform(-10, 10) : level;
        trace[SignalId{0}][sample] = level;
        trace[SignalId{1}][sample] = random.chance(0.01) ? 0 : level;
    }
    return trace;
}

template <class Work>
void print_mean_seconds(std::string_view name, std::size_t rounds, const Work& work) {
    const std::clock_t start = std::clock();
    for (std::size_t round = 0; round < rounds; ++round) {
        work(round);
    }
    fmt::print("{} {}\n", name,
               static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / static_cast<double>(rounds));
}

void measure() {
    Random random(1);
    std::vector<Trace> traces;
    while (traces.size() < 1'000) {
        traces.push_back(wandering_trace(random));
    }
    std::vector<Move> moves;
    Subject listed(
        "always ((abs(diff(a)) <= 1 since[20,20] diff(a) >= 5) implies eventually[0,40] always[0,20] abs(a - "
        "c) <= 1)");
    print_mean_seconds("listed", traces.size(),
                       [&](std::size_t round) { listed.automaton.run(traces[round], moves); });
    const Game game = game_for_violation(listed.automaton);
    print_mean_seconds("game", 10, [&](std::size_t) { solve(listed.automaton, game, listed.solver); });

    Subject huge("always[0,6500] eventually[0,3000] always[0,500] (c > -9)");
    print_mean_seconds("on_demand", traces.size(),
                       [&](std::size_t round) { huge.automaton.run(traces[round], moves); });
}

}  // namespace

int main() {
    try {
        measure();
    } catch (const std::exception& error) {
        std::fputs(error.what(), stderr);
        return 1;
    }
}
