// Resonance. A motor drives a load through a flexible shaft. A notch filter should keep the torque demand
// away from the shaft's mode at 1.3 Hz, but it was tuned for a stiffer shaft.
#include <atest/model.hpp>
#include <numbers>

#include "common/integration.hpp"

class Driveline {
public:
    static constexpr std::array inputs{"demand"};
    static constexpr std::array outputs{"twist"};

    explicit Driveline(const atest::Setup& setup) : steps_(setup.period(), 0.025) {}

    std::array<double, 1> step(double demand) {
        const double now = state_[0];
        for (long i = 0; i < steps_.count; ++i) {
            examples::runge_kutta(state_, steps_.length, [&](const State& x) { return slope(x, demand); });
        }
        return {now};
    }

private:
    using State = std::array<double, 4>;

    static State slope(const State& x, double demand) {
        constexpr double shaft = 2 * std::numbers::pi * 1.3, notch = 2 * std::numbers::pi * 3.1;
        constexpr double degrees_per_newton_metre = 0.01, damping = 0.02;
        const auto [twist, twist_rate, filtered, filtered_rate] = x;
        const double torque = demand - filtered_rate / notch;
        return {
            twist_rate,
            shaft * shaft * (degrees_per_newton_metre * torque - twist) - 2 * damping * shaft * twist_rate,
            filtered_rate, notch * notch * (torque - filtered)};
    }

    examples::SubSteps steps_;
    State state_{};
};

ATEST_MODEL(Driveline)
