// A counter overflow. An antenna's receiver rates its lock on a passing satellite in a signed byte, which
// rises while the beam is on target and falls otherwise. Nobody expected a lock long enough to wrap it.
#include <algorithm>
#include <atest/model.hpp>
#include <cmath>
#include <cstdint>

#include "common/integration.hpp"

class Antenna {
public:
    static constexpr std::array inputs{"azimuth"};
    static constexpr std::array outputs{"lock"};

    explicit Antenna(const atest::Setup& setup) : steps_(setup.period(), 1) {}

    std::array<double, 1> step(double azimuth) {
        const double now = lock_;
        for (long i = 0; i < steps_.count; ++i) {
            beam_ += std::clamp(azimuth - beam_, -slew_rate * steps_.length, slew_rate * steps_.length);
            const double satellite = 55 * std::sin(time_ / 28) * std::cos(time_ / 150);
            const bool on_target = std::abs(beam_ - satellite) < half_beam_width;
            lock_ = static_cast<std::int8_t>(on_target ? lock_ + 1 : std::max(0, lock_ - 2));
            time_ += steps_.length;
        }
        return {now};
    }

private:
    static constexpr double slew_rate = 10, half_beam_width = 10;

    examples::SubSteps steps_;
    double time_ = 0, beam_ = 0;
    std::int8_t lock_ = 0;
};

ATEST_MODEL(Antenna)
