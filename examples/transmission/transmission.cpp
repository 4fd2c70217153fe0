// A car with a four-speed automatic transmission: the benchmark of Hoxha, Abbas and Fainekos (ARCH 2014).
#include <algorithm>
#include <atest/model.hpp>

#include "../common/integration.hpp"
#include "../common/table.hpp"
#include "tables.hpp"

namespace transmission {
namespace {

using examples::Axis;
using examples::Place;

/// Shifts once the speed has stayed beyond a threshold for two further runs.
class GearSelector {
public:
    static constexpr double interval = 0.04;

    int gear() const { return gear_; }

    void run(double throttle, double speed) {
        const double up = upshift_axis_.locate(throttle).in(upshift_speeds[gear_ - 1]);
        const double down = downshift_axis_.locate(throttle).in(downshift_speeds[gear_ - 1]);
        if (direction_ == 0) {
            waited_ = 0;
            direction_ = speed > up ? 1 : speed < down ? -1 : 0;
        } else if (direction_ > 0 ? speed < up : speed > down) {
            direction_ = 0;
        } else if (++waited_ >= 2) {
            gear_ = std::clamp(gear_ + direction_, 1, 4);
            direction_ = 0;
        }
    }

private:
    Axis<upshift_throttles> upshift_axis_;
    Axis<downshift_throttles> downshift_axis_;
    int gear_ = 1;
    int direction_ = 0;  ///< of the shift under way, if any
    int waited_ = 0;
};

/// The engine, the torque converter, the gearbox and the vehicle.
class Drivetrain {
public:
    double rpm() const { return state_[0]; }
    double speed() const { return state_[1] * mph_per_wheel_rpm; }

    void advance(double time, double throttle, double brake, int gear) {
        const Place pedal = throttle_axis_.locate(throttle);
        const double ratio = gear_ratios[gear - 1] * final_drive_ratio;
        examples::runge_kutta(state_, time, [&](const State& x) { return slope(x, pedal, brake, ratio); });
        state_[0] = std::clamp(state_[0], lowest_rpm, highest_rpm);
    }

private:
    using State = std::array<double, 2>;  ///< the speeds of engine and wheels, in rev/min

    static constexpr double engine_inertia = 0.021991488283555904;
    static constexpr double vehicle_inertia = 12.094147857312473;
    static constexpr double final_drive_ratio = 3.23;
    static constexpr double mph_per_wheel_rpm = 2 * 3.141592653589793 * 60 / 5280;
    static constexpr double lowest_rpm = 600;
    static constexpr double highest_rpm = 6000;

    static double road_load(double speed, double brake) {
        const int direction = (speed > 0) - (speed < 0);
        return direction * (40 + 0.02 * speed * speed + brake);
    }

    double engine_torque(Place pedal, double engine) {
        const Place column = engine_axis_.locate(engine);
        return pedal.between(column.in(engine_torques[pedal.interval]),
                             column.in(engine_torques[pedal.interval + 1]));
    }

    State slope(const State& x, Place pedal, double brake, double ratio) {
        const double engine = std::clamp(x[0], lowest_rpm, highest_rpm);
        const Place slip = converter_axis_.locate(ratio * x[1] / engine);
        const double root = engine / slip.in(capacity_factors);
        const double impeller_torque = root * root;
        const double wheel_torque = ratio * slip.in(torque_ratios)*impeller_torque;

        const double surplus = engine_torque(pedal, engine) - impeller_torque;
        const bool at_limit = (engine <= lowest_rpm && surplus < 0) || (engine >= highest_rpm && surplus > 0);
        return {at_limit ? 0 : surplus * (1 / engine_inertia),
                (wheel_torque - road_load(x[1] * mph_per_wheel_rpm, brake)) * (1 / vehicle_inertia)};
    }

    State state_{1000, 0};
    Axis<engine_throttles> throttle_axis_;
    Axis<engine_speeds> engine_axis_;
    Axis<speed_ratios> converter_axis_;
};

class Transmission {
public:
    static constexpr std::array inputs{"throttle", "brake"};
    static constexpr std::array outputs{"speed", "rpm", "gear"};

    explicit Transmission(const atest::Setup& setup) : steps_(setup.period(), 0.01), clock_(steps_.length) {}

    std::array<double, 3> step(double throttle, double brake) {
        select_gear(throttle);
        const std::array now{drivetrain_.speed(), drivetrain_.rpm(), static_cast<double>(selector_.gear())};
        for (long i = 0; i < steps_.count; ++i) {
            select_gear(throttle);
            drivetrain_.advance(steps_.length, throttle, brake, selector_.gear());
            clock_.advance();
        }
        return now;
    }

private:
    void select_gear(double throttle) {
        if (clock_.has_reached((selector_runs_ + 1) * GearSelector::interval)) {
            selector_.run(throttle, drivetrain_.speed());
            ++selector_runs_;
        }
    }

    examples::SubSteps steps_;
    examples::Clock clock_;
    Drivetrain drivetrain_;
    GearSelector selector_;
    long selector_runs_ = 0;
};

}  // namespace
}  // namespace transmission

ATEST_MODEL(transmission::Transmission)
