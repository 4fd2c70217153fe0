#include "model/rig.hpp"

namespace atest::testing {
namespace {

using Values = std::vector<double>;

const std::string valve_and_level = "input float valve\noutput float level\n";
const Columns filling{{"valve", {1, 1, 0.5, 0}}};
const Columns dripping{{"valve", {0.25, 0, 0.25, 1}}};

std::string either_version() {
    return fixture(GENERATE("tank2.fmu", "tank3.fmu"));
}

TEST_CASE("integers, Booleans and enumerations cross, and show one sample later") {
    const Rig rig(
        "input int count\ninput bool flag\ninput int mode\n"
        "output int count_seen\noutput bool flag_seen\noutput int mode_seen",
        {.location = either_version()});
    const Simulation done = rig.run({{"count", {-3, 100, 0}}, {"flag", {0, 1, 0}}, {"mode", {2, 5, 1}}});
    CHECK(rig.column(done, "count_seen") == Values{-3, -3, 100});
    CHECK(rig.column(done, "flag_seen") == Values{0, 0, 1});
    CHECK(rig.column(done, "mode_seen") == Values{2, 2, 5});
}

TEST_CASE("local variables can be read, resources are found, and initial values can be set") {
    const Rig rig(valve_and_level + "output float answer\noutput float `solver.step`\nperiod 0.25 s",
                  {.location = either_version(), .settings = {{"level", 0.5}}});
    const Simulation done = rig.run(filling);
    CHECK(rig.column(done, "answer")[0] == 42);
    CHECK(rig.column(done, "solver.step")[1] == 0.25);
    CHECK(rig.column(done, "level")[0] == 0.5);
}

TEST_CASE("the other elements of an array keep their start values") {
    const Rig rig("input float `matrix[2,1]` in [0, 9]\noutput float `doubled[3]`\noutput float `twice[4]`",
                  {.location = fixture("tank3.fmu"), .settings = {{"scale", 10}}});
    const Simulation done = rig.run({{"matrix[2,1]", {7}}});
    CHECK(rig.column(done, "doubled[3]") == Values{70});
    CHECK(rig.column(done, "twice[4]") == Values{40});
}

TEST_CASE("a value that does not fit its C type is not wrapped around") {
    const Rig rig("input int count in [0, 200]", {.location = fixture("tank3.fmu")});
    CHECK(contains(rig.run({{"count", {128}}}).fault.value().message, "does not fit the type Int8"));
}

TEST_CASE("an FMU's error comes with its log, expanded and without chatter") {
    const auto message = [](const char* name) {
        const Rig rig(valve_and_level, {.location = fixture(name), .settings = {{"fail_time", 1}}});
        const ModelFault fault = rig.run(filling).fault.value();
        CHECK(fault.sample == 2);
        return fault.message;
    };
    CHECK(message("tank2.fmu") == "fmi2DoStep returned Error\n    the solver diverged while level is 0.3");
    CHECK(message("tank3.fmu") == "fmi3DoStep returned Error\n    the solver diverged");
}

TEST_CASE("an FMU that stops has valid outputs up to that time, and none after") {
    const Rig rig(valve_and_level, {.location = either_version(), .settings = {{"stop_time", 2}}});
    CHECK_FALSE(rig.run({{"valve", {1, 1, 1}}}).fault);
    const ModelFault fault = rig.run(filling).fault.value();
    CHECK(fault.sample == 3);
    CHECK(contains(fault.message, "ended the simulation at 2 s"));
}

TEST_CASE("reset and restore are used only where they are faithful") {
    const std::string location = either_version();
    const double bad_reset = GENERATE(0, 1);
    const double bad_restore = GENERATE(0, 1);
    const Rig rig(valve_and_level, {.location = location,
                                    .settings = {{"bad_reset", bad_reset}, {"bad_restore", bad_restore}}});
    const Trace expected = rig.run(filling).trace;
    const SelfCheck check = rig.check(filling, dripping);
    CHECK(check.deterministic);
    CHECK(check.snapshots == (bad_restore == 0));
    for (const std::size_t prefix : {0, 0, 3, 3, 0, 1, 4}) {
        rig.run(dripping, prefix);
        CHECK(rig.run(filling, prefix).trace == expected);
    }
    CHECK(rig.run(filling, 3).steps == (check.snapshots ? 1 : 4));
}

}  // namespace
}  // namespace atest::testing
