// Brakes a reel of film so that the web keeps its tension. Fault: in the top four counts of the low range,
// of 4096 in all, the torque rounds up to 256 and wraps in the eight-bit converter, and the brake lets go.
#include <algorithm>
#include <atest/model.hpp>
#include <cstdint>

struct WebTension {
    static constexpr std::array inputs{"setpoint", "radius", "line_speed"};
    static constexpr std::array outputs{"tension"};
    static constexpr double full_torque = 100;  // N m
    struct Brake {
        std::uint8_t code;
        bool high_range;
    };
    double dt, torque = 20, tension = 100;

    explicit WebTension(const atest::Setup& setup) : dt(setup.period()) {}

    static Brake encode(unsigned counts) {
        if (counts < 2048)
            return {static_cast<std::uint8_t>((counts + 4) >> 3U), false};
        return {static_cast<std::uint8_t>(std::min((counts + 8) >> 4U, 255U)), true};
    }

    static double coil_torque(Brake brake) {
        return full_torque * brake.code / (brake.high_range ? 256 : 512);
    }

    std::array<double, 1> step(double setpoint, double radius, double line_speed) {
        const double friction = 0.2 * line_speed;
        const double wanted = std::clamp((setpoint * radius - friction) / full_torque, 0.0, 1.0);
        const Brake brake = encode(static_cast<unsigned>(wanted * 4095));

        torque += (coil_torque(brake) - torque) * dt / 0.1;
        tension += ((torque + friction) / radius - tension) * dt / 0.15;
        return {tension};
    }
};
ATEST_MODEL(WebTension)
