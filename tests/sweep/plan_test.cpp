#include "sweep/plan.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "testing/catch.hpp"

namespace atest::sweep {
namespace {

Grid small_grid() {
    return {{Strategy::paper, Strategy::random}, {10, 100}, {1, 2, 3}, {5, 20}, {30}};
}

Experiment two_requirements(const std::string& command) {
    return {.command = command, .requirements = {"first", "second"}};
}

}  // namespace

TEST_CASE("swarms multiply only the strategies that have one") {
    CHECK(trials_of(two_requirements("gen"), small_grid()).size() == (2 + 1) * 2 * 3);
    CHECK(trials_of(two_requirements("falsify"), small_grid()).size() == 2 * (2 + 1) * 2 * 3);
}

TEST_CASE("shards hold every trial once") {
    const Experiment experiment = two_requirements("falsify");
    for (const std::size_t count : {1, 5, 40}) {
        std::vector<Trial> joined;
        for (std::size_t index = 1; index <= count; ++index) {
            const auto part = trials_of(experiment, small_grid(), {index, count});
            joined.insert(joined.end(), part.begin(), part.end());
        }
        std::sort(joined.begin(), joined.end());
        CHECK(joined == trials_of(experiment, small_grid()));
    }
}

TEST_CASE("the order of a grid's values does not matter") {
    CHECK(normalised({{Strategy::random, Strategy::paper}, {100, 10, 100}, {3, 1, 2}, {20, 5}, {30}}) ==
          small_grid());
}

TEST_CASE("an absurd grid is refused") {
    const std::vector<std::uint64_t> many(100'000);
    CHECK_THROWS_AS(trials_of(two_requirements("gen"), {{Strategy::pso}, many, many, many, many}),
                    InputError);
}

TEST_CASE("experiments differ by their contents, not by their paths") {
    const Experiment one = two_requirements("gen");
    Experiment other = one;
    other.spec = "elsewhere.stl";
    CHECK_FALSE(difference(one, other));
    CHECK(fingerprint(one) == fingerprint(other));

    other.model_fingerprint = text_fingerprint("rebuilt");
    CHECK(difference(one, other) == "model");
    CHECK(fingerprint(one) != fingerprint(other));
}

}  // namespace atest::sweep
