// A narrow band. A centrifuge unlocks its lid at standstill, which it infers from a tachometer phase that has
// stopped moving. Within 15 of its 15,000 rpm the marks pass in step with the sampling, and it seems to
// stand.
#include <algorithm>
#include <atest/model.hpp>
#include <cmath>
#include <cstddef>

class Centrifuge {
public:
    static constexpr std::array inputs{"dial", "rotor", "imbalance", "open_key"};
    static constexpr std::array outputs{"unlocked", "rpm"};

    explicit Centrifuge(const atest::Setup& setup) : period_(setup.period()) {}

    std::array<double, 2> step(double dial, double rotor, double imbalance, double open_key) {
        const double rpm = rpm_;
        if (rpm_ < standstill_rpm) {
            rotor_ = std::min(static_cast<std::size_t>(rotor), rotors.size() - 1);
        }
        watch_tachometer();
        watch_vibration(imbalance);

        key_ticks_ = open_key > 0.5 ? key_ticks_ + 1 : 0;
        const bool unlocked = key_ticks_ >= key_debounce && still_ticks_ >= standstill_ticks;
        if (unlocked) {
            tripped_ = false;
        }

        const Rotor& fitted = rotors[rotor_];
        double target = std::min(dial * rpm_per_count, fitted.max_rpm);
        if (unlocked || tripped_ || target < min_rpm) {
            target = 0;
        }
        const double braking = tripped_ ? 2 * fitted.braking : fitted.braking;
        const double wanted = target == 0 ? -braking : 1.2 * (target - rpm_);
        const double acceleration = std::clamp(wanted, -braking, fitted.acceleration);
        rpm_ = std::max(0.0, rpm_ + period_ * (acceleration - windage * rpm_ * rpm_));
        return {unlocked ? 1.0 : 0.0, rpm};
    }

private:
    struct Rotor {
        double max_rpm, acceleration, braking, vibration_limit;
    };

    static constexpr std::array<Rotor, 4> rotors{{
        {4500, 500, 600, 0.5},
        {6000, 700, 800, 0.45},
        {10000, 900, 1000, 0.4},
        {15000, 1200, 1300, 0.3},
    }};
    static constexpr double rpm_per_count = 15000.0 / 4095, min_rpm = 300, windage = 1.1e-6;
    static constexpr double standstill_rpm = 7.5, sampling_rpm = 11718.75;
    static constexpr int standstill_ticks = 10, key_debounce = 2, trip_ticks = 3;

    void watch_tachometer() {
        double apparent_rpm = rpm_;
        if (rpm_ > sampling_rpm / 2) {
            apparent_rpm = std::abs(rpm_ - sampling_rpm);  // the fault
        }
        still_ticks_ = apparent_rpm < standstill_rpm ? still_ticks_ + 1 : 0;
    }

    /// The limit is relaxed while the rotor passes through the suspension's resonance.
    void watch_vibration(double imbalance) {
        const bool resonant = rpm_ > 800 && rpm_ < 1400;
        const double shaking = imbalance * (resonant ? 1.5 : std::min(1.0, rpm_ / 6000));
        vibration_ += period_ / 0.6 * (shaking - vibration_);
        const double limit = rotors[rotor_].vibration_limit * (resonant ? 2 : 1);
        shaking_ticks_ = vibration_ > limit ? shaking_ticks_ + 1 : 0;
        if (shaking_ticks_ >= trip_ticks) {
            tripped_ = true;
        }
    }

    double period_;
    double rpm_ = 0, vibration_ = 0;
    std::size_t rotor_ = 0;
    int still_ticks_ = 0, key_ticks_ = 0, shaking_ticks_ = 0;
    bool tripped_ = false;
};

ATEST_MODEL(Centrifuge)
