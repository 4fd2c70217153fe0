// Moves a sluice gate, and shuts it on a flood alarm. Fault: a gate that has come to rest within a
// millimetre of its old limit switch, at 0.62 m, is taken to be shut already, and the alarm leaves it there.
#include <algorithm>
#include <atest/model.hpp>
#include <cmath>

struct SluiceGate {
    static constexpr std::array inputs{"request", "alarm", "head"};
    static constexpr std::array outputs{"opening", "discharge"};
    static constexpr double travel = 2, top_speed = 0.25;
    static constexpr double shut_switch = 0, old_switch = 0.62, switch_reach = 0.001;
    double dt, opening = 0;
    int resting_ticks = 0;

    explicit SluiceGate(const atest::Setup& setup) : dt(setup.period()) {}

    bool on_switch(double position) const { return std::abs(opening - position) < switch_reach; }

    // The switches are read only at rest, as the drive makes them chatter.
    bool shut() const { return resting_ticks >= 3 && (on_switch(shut_switch) || on_switch(old_switch)); }

    double drive_to(double target) const {
        const double error = target - opening;
        if (std::abs(error) < 0.0002)
            return 0;
        return std::clamp(3 * error, -top_speed, top_speed);
    }

    std::array<double, 2> step(double request, double alarm, double head) {
        double speed = 0;
        if (alarm == 0)
            speed = drive_to(request);
        else if (!shut())
            speed = drive_to(0);
        resting_ticks = speed == 0 ? std::min(resting_ticks + 1, 3) : 0;

        const double drag = 1 - 0.04 * head;  // the water presses the gate into its guides
        opening = std::clamp(opening + speed * drag * dt, 0.0, travel);
        return {opening, 0.6 * opening * std::sqrt(2 * 9.81 * head)};
    }
};
ATEST_MODEL(SluiceGate)
