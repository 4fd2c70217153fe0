// Drives a laser diode and derates it as it warms. Fault: two words in a row on the host link start a
// burn-in left from production, which runs at full current whatever the temperature.
#include <algorithm>
#include <atest/model.hpp>
#include <cstdint>

struct LaserDriver {
    static constexpr std::array inputs{"demand", "ambient", "link"};
    static constexpr std::array outputs{"current", "temperature"};
    static constexpr std::uint32_t burn_in_key = 0xB17E62D9;
    static constexpr std::uint16_t dim = 0x0010, bright = 0x0011;
    static constexpr double full_current = 2.5;  // A
    std::uint32_t received = 0;                  // the last two different words
    int burn_in_ticks = 0;
    double dt, scale = 1, current = 0, temperature = 25;

    explicit LaserDriver(const atest::Setup& setup) : dt(setup.period()) {}

    void poll(std::uint16_t word) {
        if (word == (received & 0xFFFFU))
            return;
        received = (received << 16U) | word;
        if (word == dim)
            scale = 0.5;
        if (word == bright)
            scale = 1;
        if (received == burn_in_key)
            burn_in_ticks = 200;
    }

    std::array<double, 2> step(double demand, double ambient, double link) {
        poll(static_cast<std::uint16_t>(link));
        const double allowed = std::clamp((60 - temperature) / 10, 0.0, 1.0);
        double target = full_current * std::min(scale * demand / 100, allowed);
        if (burn_in_ticks > 0) {
            --burn_in_ticks;
            target = full_current;
        }
        current += (target - current) * dt / 0.1;
        temperature += (ambient + 16 * current - temperature) * dt / 3;
        return {current, temperature};
    }
};
ATEST_MODEL(LaserDriver)
