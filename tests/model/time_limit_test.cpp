#include "model/workers/time_limit.hpp"

#include "testing/catch.hpp"

namespace atest {
namespace {

TEST_CASE("a chosen time limit holds for the whole simulation, and leaves more time for loading") {
    const TimeLimit limit(2);
    CHECK_FALSE(limit.check_simulation({.in_all = 1.9, .since_progress = 1.9}));
    CHECK(limit.check_simulation({.in_all = 2.1, .since_progress = 0}));
    CHECK_FALSE(limit.check_loading({.in_all = 19}));
    CHECK(limit.check_loading({.in_all = 21}));
}

TEST_CASE("the default time limit follows the model's pace") {
    TimeLimit limit(std::nullopt);
    CHECK_FALSE(limit.check_simulation({.in_all = 1e5, .since_progress = 60, .samples_done = 1000}));
    CHECK(limit.check_simulation({.in_all = 11, .since_progress = 11, .samples_done = 5}));

    const Waited at_the_start{.in_all = 100, .since_progress = 100};
    CHECK_FALSE(limit.check_simulation(at_the_start));
    limit.note_hang();
    CHECK(limit.check_simulation(at_the_start));
    limit.note_finished(2);
    CHECK_FALSE(limit.check_simulation(at_the_start));
    CHECK(limit.check_simulation({.in_all = 201, .since_progress = 201}));
}

}  // namespace
}  // namespace atest
