#include "search/swarm.hpp"

#include "testing/catch.hpp"

namespace atest {
namespace {

std::vector<double> fly_to_bowl(std::uint64_t seed) {
    Swarm swarm(3, 15, seed);
    for (int round = 0; round < 80; ++round, swarm.advance()) {
        for (std::size_t particle = 0; particle < swarm.size(); ++particle) {
            const auto at = swarm.position(particle);
            swarm.tell(particle, std::hypot(at[0] - 0.3, at[1] - 0.8, at[2] - 1.5));
        }
    }
    return {swarm.best_position().begin(), swarm.best_position().end()};
}

TEST_CASE("a swarm finds a minimum, also one on a wall") {
    const std::vector<double> best = fly_to_bowl(1);
    CHECK(best[0] == Approx(0.3).margin(0.01));
    CHECK(best[1] == Approx(0.8).margin(0.01));
    CHECK(best[2] == 1);
}

TEST_CASE("a swarm's flight depends on its seed alone") {
    CHECK(fly_to_bowl(7) == fly_to_bowl(7));
    CHECK(fly_to_bowl(7) != fly_to_bowl(8));
}

}  // namespace
}  // namespace atest
