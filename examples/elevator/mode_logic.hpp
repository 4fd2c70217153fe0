// Decides which of the four actuators are in charge.
#pragma once

#include <array>
#include <cstddef>

namespace elevator {

enum class Mode { isolated, off, passive, standby, active };

/// Also the order in which the actuators are evaluated.
enum Actuator : std::size_t { left_outer, right_outer, left_inner, right_inner };
inline constexpr std::array actuators{left_outer, right_outer, left_inner, right_inner};

/// The other actuator on the same elevator.
constexpr Actuator mate(Actuator actuator) {
    return std::array{left_inner, right_inner, left_outer, right_outer}[actuator];
}

/// The counterpart on the other elevator.
constexpr Actuator twin(Actuator actuator) {
    return std::array{right_outer, left_outer, right_inner, left_inner}[actuator];
}

constexpr bool is_outer(Actuator actuator) {
    return actuator == left_outer || actuator == right_outer;
}

/// What the screening says about one actuator.
struct Failures {
    bool circuit = false;
    bool position = false;

    bool any() const { return circuit || position; }
};

class ModeLogic {
public:
    Mode mode(Actuator actuator) const { return modes_[actuator]; }

    void update(const std::array<Failures, 4>& failures) {
        failures_ = failures;
        handle_failures(left_outer);
        handle_failures(right_outer);
        for (const Actuator actuator : actuators) {
            evaluate(actuator);
        }
    }

private:
    static constexpr int most_restarts = 5;

    bool is_active(Actuator actuator) const { return modes_[actuator] == Mode::active; }

    void handle_failures(Actuator outer) {
        const Actuator inner = mate(outer);
        if (failures_[outer].any() && failures_[inner].any()) {
            withdraw(outer, Mode::isolated);
            withdraw(inner, Mode::isolated);
            return;
        }
        for (const Actuator actuator : {outer, inner}) {
            if (failures_[actuator].circuit) {
                switch_off(actuator);
            } else if (failures_[actuator].position) {
                withdraw(actuator, Mode::isolated);
            }
        }
    }

    void switch_off(Actuator actuator) {
        if (modes_[actuator] != Mode::off) {
            withdraw(actuator, restarts_[actuator] >= most_restarts ? Mode::isolated : Mode::off);
        }
    }

    /// Takes an actuator out of service and lets the others react within the same sample.
    void withdraw(Actuator actuator, Mode mode) {
        if (modes_[actuator] == Mode::isolated) {
            return;
        }
        modes_[actuator] = mode;
        evaluate(mate(actuator));
        if (!is_outer(actuator)) {
            evaluate(twin(mate(actuator)));
        }
        if (actuator == right_inner) {
            evaluate(left_inner);
        }
    }

    void evaluate(Actuator actuator) {
        const Mode before = modes_[actuator];
        modes_[actuator] = next_mode(actuator);
        if (before == Mode::off && modes_[actuator] != Mode::off) {
            ++restarts_[actuator];
        }
        if (!is_outer(actuator) && before != Mode::active && is_active(actuator)) {
            evaluate(mate(actuator));
        }
    }

    Mode next_mode(Actuator actuator) const {
        const bool needed = !is_active(mate(actuator)) || is_active(twin(actuator));
        switch (modes_[actuator]) {
            case Mode::off:
                return failures_[actuator].circuit ? Mode::off : Mode::passive;
            case Mode::passive:
                return is_active(mate(actuator)) ? Mode::standby : Mode::active;
            case Mode::standby:
                return needed ? Mode::active : Mode::standby;
            case Mode::active:
                if (is_outer(actuator)) {
                    return needed ? Mode::active : Mode::standby;
                }
                return is_active(left_outer) && is_active(right_outer) ? Mode::standby : Mode::active;
            default:
                return Mode::isolated;
        }
    }

    std::array<Mode, 4> modes_{Mode::passive, Mode::passive, Mode::passive, Mode::passive};
    std::array<Failures, 4> failures_{};
    std::array<int, 4> restarts_{};
};

}  // namespace elevator
