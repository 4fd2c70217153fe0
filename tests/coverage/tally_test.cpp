#include "coverage/tally.hpp"

#include "coverage/review.hpp"
#include "fixtures.hpp"
#include "testing/catch.hpp"

namespace atest::testing {
namespace {

constexpr RequirementId first_requirement{};

std::size_t record(Tally& tally, Goals& goals, const Columns& columns) {
    const Trace trace = trace_with(goals.spec(), columns);
    Observation observation;
    goals.observe(trace, observation);
    return tally.record(trace, observation);
}

TEST_CASE("the paper's example has 5 locations, 15 transitions and 18 cases") {
    Goals goals(spec_with(paper_requirement), {});
    const Tally tally(goals);
    CHECK(tally.count(first_requirement, Criterion::location).total == 5);
    CHECK(tally.count(first_requirement, Criterion::location).violating == 1);
    CHECK(tally.count(first_requirement, Criterion::location).attainable == 4);
    CHECK(tally.count(first_requirement, Criterion::transition).total == 15);
    CHECK(tally.count(first_requirement, Criterion::guard_case).total == 18);
    CHECK(ids_where(goals, [](const Goal&) { return true; }).size() == goals.size());
}

TEST_CASE("a tally counts goals once and hits every time") {
    Goals goals(spec_with("horizon 2 s\nalways (c < 5)"),
                {.criteria = {Criterion::transition, Criterion::obligation}});
    Tally tally(goals);
    CHECK(record(tally, goals, {{"c", {0, 0, 0}}}) == 2);
    CHECK(record(tally, goals, {{"c", {1, 1, 1}}}) == 0);
    CHECK(tally.hits(goal_named(goals, "s0-s0")) == 6);
    CHECK(tally.hits(goal_named(goals, "held.1")) == 2);
    const CoverageCount count = tally.count(first_requirement, Criterion::transition);
    CHECK((count.covered == 1 && count.attained == 1 && count.attainable == 1));
    CHECK_FALSE(tally.complete());
    record(tally, goals, {{"c", {9, 9, 9}}});
    CHECK(tally.complete());
}

TEST_CASE("a goal that was not reached has its closest approach") {
    Goals goals(spec_with("always (a > 0 implies eventually[0,1] (c >= 4))"), {});
    Tally tally(goals);
    for (const double response : {7.0, 5.5, 8.0}) {
        record(tally, goals, {{"a", {-9, 9, -9}}, {"c", {9, response, 1}}});
    }
    for (const char* id : {"missed.1", "s0-s1", "s1", "s2"}) {
        const Approach approach = tally.closest_approach(goal_named(goals, id)).value();
        CHECK((approach.blocked_by == "c < 4" && approach.distance == 1.5 && approach.sample == 1));
    }
    CHECK_FALSE(tally.closest_approach(goal_named(goals, "first.1")));
}

TEST_CASE("a model that leaves its range covers an infeasible goal, with warnings") {
    Goals goals(spec_with("output float e in [0, 1]\nhorizon 1 s\nalways (e < 2)"), obligations_only);
    Tally tally(goals);
    record(tally, goals, {{"e", {0, 0}}});
    CHECK(tally.complete());
    record(tally, goals, {{"e", {0, 1.5}}});
    CHECK_FALSE(tally.complete());
    record(tally, goals, {{"e", {0, 3}}});
    CHECK(tally.status(goal_named(goals, "failed.1")) == GoalStatus::covered);
    CHECK(tally.count(first_requirement, Criterion::obligation).infeasible == 0);
    const std::vector<ReviewWarning> warnings = review_results(goals, tally);
    REQUIRE(warnings.size() == 2);
    CHECK(warnings[0].diagnostic.message == "the model gave e = 1.5, outside its range [0, 1]");
    CHECK(warnings[1].code == "infeasible-goal-met");
}

TEST_CASE("an automaton on demand has no total, and is deferred where there are obligations") {
    const std::string text = "always (a > 0 implies eventually[20,40] (c > 0))";
    const Columns columns{{"a", {1, 0, 1, 0}}};
    Goals deferred(spec_with(text), {.automaton = {.max_locations = 50}});
    Tally tally(deferred);
    record(tally, deferred, columns);
    CHECK(deferred.size() == 5);
    CHECK(tally.count(first_requirement, Criterion::location).covered == 0);
    tally.measure_deferred(std::vector{trace_with(deferred.spec(), columns)});
    CHECK(tally.count(first_requirement, Criterion::location).covered == 5);
    CHECK_FALSE(tally.count(first_requirement, Criterion::location).total);

    Goals growing(spec_with(text), {.criteria = {Criterion::location}, .automaton = {.max_locations = 50}});
    Tally growing_tally(growing);
    CHECK(record(growing_tally, growing, columns) == 5);
    CHECK_FALSE(growing_tally.count(first_requirement, Criterion::location).total);
    CHECK_FALSE(growing_tally.complete());
}

}  // namespace
}  // namespace atest::testing
