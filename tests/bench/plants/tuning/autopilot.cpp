// A narrow parameter band. A pitch autopilot schedules its damper over the flight envelope. One point of
// the schedule was left at zero, and the interpolation spreads a little of that error around it.
#include <atest/model.hpp>

#include "common/integration.hpp"

class Autopilot {
public:
    static constexpr std::array inputs{"stick"};
    static constexpr std::array outputs{"pitch"};
    static constexpr std::array<atest::Parameter, 4> parameters{
        {{"altitude", 5000}, {"mach", 0.5}, {"mass", 60}, {"balance", 25}}};

    explicit Autopilot(const atest::Setup& setup)
        : steps_(setup.period(), 0.05), damping_(scheduled_damping(setup)) {}

    std::array<double, 1> step(double stick) {
        const double now = state_[0];
        for (long i = 0; i < steps_.count; ++i) {
            examples::runge_kutta(state_, steps_.length, [&](const State& x) {
                return State{x[1], frequency * (frequency * (10 * stick - x[0]) - 2 * damping_ * x[1])};
            });
        }
        return {now};
    }

private:
    using State = std::array<double, 2>;  ///< the pitch and its rate
    static constexpr double frequency = 2;

    static double scheduled_damping(const atest::Setup& setup) {
        const double distance =
            std::hypot(std::hypot((setup["altitude"] - 8700) / 12000, (setup["mach"] - 0.41) / 0.6),
                       std::hypot((setup["mass"] - 71) / 30, (setup["balance"] - 19) / 20));
        const double heavy_and_high = setup["mass"] / 80 * setup["altitude"] / 12000;
        return (0.8 - 0.25 * heavy_and_high) * (1 - 1 / (1 + distance / 0.07));
    }

    examples::SubSteps steps_;
    double damping_;
    State state_{};
};

ATEST_MODEL(Autopilot)
