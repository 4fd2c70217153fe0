#include "search/adaptive/formula_objective.hpp"

#include "search/rig.hpp"
#include "testing/catch.hpp"

namespace atest {
namespace {

TEST_CASE("however it is weighted, the cost of a violation is negative just where the monitor finds one") {
    const std::string formula =
        GENERATE("always (u > 0 implies eventually[1, 3] (y >= 1))",
                 "always[0, 4] (y == 1) or always (y < 2)", "always (y != 0 implies next (u > 1))",
                 "always ((u >= 0) until[0, 2] (y > 0))", "always (rise(y > 1) implies once[0, 2] (u <= 0))");
    CAPTURE(formula);
    const Specification spec =
        parse_specification({"test.stl", "input int u in [-1, 2]\noutput float y\n" + formula});
    const FormulaId root = spec.requirements.front().formula;
    Random random(3);
    Archive archive;
    Scales scales(spec, archive);
    std::array<int, 2> seen{};
    for (int round = 0; round < 150; ++round) {
        Trace trace(2, 2 + random.below(5));
        for (std::size_t t = 0; t < trace.length(); ++t) {
            trace[first_signal][t] = static_cast<double>(random.below(4)) - 1;
            trace[second_signal][t] = static_cast<double>(random.below(3));
        }
        archive.add(trace);
        Assessment assessment;
        make_formula_objective(spec, {root, false, random.chance(0.7)}, trace.length(), scales, random)
            ->assess(trace, assessment);
        const bool fails = verdict_of(spec, root, trace) == Verdict::fail;
        REQUIRE((assessment.cost < 0) == fails);
        ++seen.at(fails ? 1 : 0);
    }
    CHECK(std::min(seen[0], seen[1]) > 0);
}

}  // namespace
}  // namespace atest
