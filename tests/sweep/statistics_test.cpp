#include "sweep/statistics.hpp"

#include "testing/catch.hpp"

namespace atest::sweep {
namespace {

Run falsification(const std::string& requirement, std::uint64_t seed,
                  std::optional<std::size_t> first_violation) {
    return {.setting = {.requirement = requirement, .strategy = Strategy::random, .budget = 100},
            .seed = seed,
            .requirements = {{.name = requirement, .first_violation = first_violation}}};
}

}  // namespace

TEST_CASE("a spread interpolates its quartiles") {
    const Spread spread = spread_of({10, 1, 4, 2});
    CHECK(spread.min == 1);
    CHECK(spread.q1 == 1.75);
    CHECK(spread.median == 3);
    CHECK(spread.q3 == 5.5);
    CHECK(spread.max == 10);
    CHECK(spread.mean == 4.25);
    CHECK(spread_of({7}).q3 == 7);
}

TEST_CASE("a run without a violation counts as its whole budget") {
    const Sweep sweep{.experiment = {.command = "falsify", .requirements = {"z", "a"}},
                      .runs = {falsification("z", 1, 28), falsification("z", 2, std::nullopt),
                               falsification("a", 1, 3), falsification("a", 2, 5)}};
    const auto groups = groups_of(sweep);
    REQUIRE(groups.size() == 2);
    CHECK(groups[0].setting.requirement == "z");
    CHECK(groups[0].violations == 1);
    CHECK(groups[0].to_violation.mean == 64);

    const auto scores = scores_of(groups);
    REQUIRE(scores.size() == 1);
    CHECK(scores[0].always_violated == 1);
    CHECK(scores[0].geometric_mean == Approx(16));
}

}  // namespace atest::sweep
