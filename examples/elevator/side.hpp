// One elevator with its two hydraulic actuators and their control laws.
#pragma once

#include <optional>

#include "../common/integration.hpp"
#include "mode_logic.hpp"

namespace elevator {

/// Sensors, mode logic and control laws all run at this interval.
inline constexpr double control_interval = 0.01;

/// What one actuator knows at a sample.
struct ActuatorView {
    Mode mode = Mode::passive;
    double position = 0;
    double supply_pressure = 0;

    bool is_active() const { return mode == Mode::active; }
    bool is_powered() const { return mode == Mode::active || mode == Mode::standby; }
};

/// The PID law of an outer actuator.
class OuterLaw {
public:
    double run(double error) {
        const double derivative = (error - previous_error_.value_or(error)) / control_interval;
        const double output = 0.0012 * error + 0.000057 * integral_ + 0.00024 * derivative;
        integral_ += error * control_interval;
        previous_error_ = error;
        return output;
    }

private:
    double integral_ = 0;
    std::optional<double> previous_error_;
};

class Side {
public:
    explicit Side(bool clears_on_restart) : clears_on_restart_(clears_on_restart) {}

    double position() const { return state_[surface]; }

    void control(double command, const ActuatorView& outer, const ActuatorView& inner) {
        if (outer.is_powered()) {
            if (clears_on_restart_ && !outer_.is_powered()) {
                outer_law_ = {};
            }
            outer_signal_ = outer_law_.run(command - outer.position);
        }
        if (inner.is_powered()) {
            inner_signal_ = 0.000325 * (command - inner.position);
        }
        outer_ = outer;
        inner_ = inner;
    }

    void advance(double time) {
        examples::runge_kutta(state_, time, [this](const State& x) { return slope(x); });
    }

private:
    /// The places in a State, and within each actuator's part of it.
    static constexpr std::size_t surface = 0, surface_rate = 1, outer_part = 2, inner_part = 5;
    static constexpr std::size_t valve = 0, valve_rate = 1, chamber = 2;
    using State = std::array<double, inner_part + 3>;

    State slope(const State& x) const {
        const double signal = outer_.is_active() ? outer_signal_ : inner_signal_;
        State rate;
        const auto fill = [&](std::size_t part, const ActuatorView& view) {
            const double drive = view.is_powered() ? 200 * signal : 0;
            rate[part + valve] = x[part + valve_rate];
            rate[part + valve_rate] = drive - 10 * x[part + valve_rate] - 30 * x[part + valve];
            rate[part + chamber] =
                100 * ((view.supply_pressure - x[part + chamber]) * x[part + valve] - x[surface_rate]);
        };
        fill(outer_part, outer_);
        fill(inner_part, inner_);
        const double pressure = outer_.is_active()   ? x[outer_part + chamber]
                                : inner_.is_active() ? x[inner_part + chamber]
                                                     : 0;
        rate[surface] = x[surface_rate];
        rate[surface_rate] = 100 * pressure - 10 * x[surface_rate] - 1000 * x[surface];
        return rate;
    }

    bool clears_on_restart_;
    OuterLaw outer_law_;
    double outer_signal_ = 0, inner_signal_ = 0;
    ActuatorView outer_, inner_;
    State state_{};
};

}  // namespace elevator
