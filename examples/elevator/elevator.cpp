// A redundant aircraft elevator control system, after Ghidella and Mosterman. It is a reconstruction
// that has not been compared with the Simulink original.
#include <atest/model.hpp>

#include "sensors.hpp"
#include "side.hpp"

namespace elevator {
namespace {

constexpr double never = -1;
constexpr double supply_pressure = 1000;
constexpr std::array<std::size_t, 4> circuit_of{0, 2, 1, 1};

class Elevator {
public:
    static constexpr std::array inputs{"cmd"};
    static constexpr std::array outputs{"pos", "pos_right", "mode_lo", "mode_ro", "mode_li", "mode_ri"};
    /// The first seven are the times at which the fault switches go on: circuits, then position sensors.
    static constexpr std::array<atest::Parameter, 9> parameters{{
        {"circuit1_fails_at", never},
        {"circuit2_fails_at", never},
        {"circuit3_fails_at", never},
        {"lo_fails_at", never},
        {"ro_fails_at", never},
        {"li_fails_at", never},
        {"ri_fails_at", never},
        {"fault_duration", never},
        {"noise_seed", 0},
    }};

    explicit Elevator(const atest::Setup& setup)
        : Elevator(setup, static_cast<unsigned>(std::lround(setup["noise_seed"]))) {}

    std::array<double, 6> step(double command) {
        control(command);
        const std::array now{left_.position(),       right_.position(),     mode_code(left_outer),
                             mode_code(right_outer), mode_code(left_inner), mode_code(right_inner)};
        for (long i = 0; i < steps_.count; ++i) {
            control(command);
            left_.advance(steps_.length);
            right_.advance(steps_.length);
            clock_.advance();
        }
        return now;
    }

private:
    /// As in the original, circuits 1 and 2 share their noise, and so do the two right actuators.
    Elevator(const atest::Setup& setup, unsigned seed)
        : steps_(setup.period(), control_interval),
          clock_(steps_.length),
          fault_duration_(setup["fault_duration"]),
          pressures_{{{pressure_sensor, seed, 0}, {pressure_sensor, seed, 0}, {pressure_sensor, seed, 1}}},
          positions_{{{position_sensor, seed, 2},
                      {position_sensor, seed, 3},
                      {position_sensor, seed, 4},
                      {position_sensor, seed, 3}}} {
        for (std::size_t i = 0; i < fault_times_.size(); ++i) {
            fault_times_[i] = setup[parameters[i].name];
        }
    }

    double mode_code(Actuator actuator) const { return static_cast<double>(logic_.mode(actuator)); }

    bool is_faulty(std::size_t fault_switch) const {
        const double start = fault_times_[fault_switch];
        return start >= 0 && clock_.has_reached(start) &&
               (fault_duration_ < 0 || !clock_.has_reached(start + fault_duration_));
    }

    std::array<Failures, 4> measure() {
        for (std::size_t circuit = 0; circuit < pressures_.size(); ++circuit) {
            pressures_[circuit].measure(supply_pressure, is_faulty(circuit));
        }
        std::array<Failures, 4> failures;
        for (const Actuator actuator : actuators) {
            const Side& side = actuator == left_outer || actuator == left_inner ? left_ : right_;
            positions_[actuator].measure(side.position(), is_faulty(pressures_.size() + actuator));
            failures[actuator] = {pressures_[circuit_of[actuator]].failed(), positions_[actuator].failed()};
        }
        return failures;
    }

    ActuatorView view(Actuator actuator) const {
        return {logic_.mode(actuator), positions_[actuator].value(),
                pressures_[circuit_of[actuator]].value()};
    }

    /// Runs everything discrete, if it is due.
    void control(double command) {
        if (clock_.has_reached(control_runs_ * control_interval)) {
            logic_.update(measure());
            left_.control(command, view(left_outer), view(left_inner));
            right_.control(command, view(right_outer), view(right_inner));
            ++control_runs_;
        }
    }

    examples::SubSteps steps_;
    examples::Clock clock_;
    long control_runs_ = 0;
    std::array<double, 7> fault_times_{};
    double fault_duration_;
    std::array<SensorGroup, 3> pressures_;
    std::array<SensorGroup, 4> positions_;
    ModeLogic logic_;
    Side left_{true}, right_{false};
};

}  // namespace
}  // namespace elevator

ATEST_MODEL(elevator::Elevator)
