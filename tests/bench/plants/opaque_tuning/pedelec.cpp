// A narrow band. A pedelec picks its assistance from zones of the rider's filtered power, of 0 to 1000 W. Two
// zones of the sport map do not meet. Power that stays between them brings a fallback without a speed
// cut-off.
#include <algorithm>
#include <atest/model.hpp>

class Pedelec {
public:
    static constexpr std::array inputs{"torque", "cadence", "speed", "level"};
    static constexpr std::array outputs{"current", "winding"};

    explicit Pedelec(const atest::Setup& setup) : period_(static_cast<float>(setup.period())) {}

    std::array<double, 2> step(double torque, double cadence, double speed, double level) {
        const float winding = winding_;
        const float power = static_cast<float>(torque * cadence) * watts_per_nm_rpm;
        rider_watts_ += period_ / 0.8F * (std::min(power, max_watts) - rider_watts_);
        if (cadence > 15) {
            pedalling_ = true;
        } else if (cadence < 8) {
            pedalling_ = false;
        }

        select_gain(static_cast<Level>(level));
        float target = pedalling_ ? gain_ * rider_watts_ / battery_volts : 0.0F;
        target = std::min(target, thermal_limit());
        current_ = std::min(target, current_ + rise_rate * period_) * fade(static_cast<float>(speed));
        if (unmapped_ticks_ > fallback_ticks) {
            current_ = std::max(current_, fallback_current);  // the fault
        }
        winding_ += period_ * (0.02F * current_ * current_ - 0.04F * (winding_ - 25.0F));
        return {current_, winding};
    }

private:
    enum class Level { off, eco, tour, sport };

    static constexpr float watts_per_nm_rpm = 0.10472F, max_watts = 1000, battery_volts = 36;
    static constexpr float peak_current = 18, fallback_current = 4, rise_rate = 25;
    static constexpr int fallback_ticks = 15;

    void select_gain(Level level) {
        bool mapped = true;
        if (level == Level::off || rider_watts_ < 20.0F) {
            gain_ = 0.0F;
        } else if (level == Level::eco) {
            gain_ = 0.5F;
        } else if (level == Level::tour) {
            gain_ = rider_watts_ < 250.0F ? 1.2F : 1.0F;
        } else if (rider_watts_ < 180.0F) {
            gain_ = 2.4F;
        } else if (rider_watts_ < 420.0F) {
            gain_ = 1.8F;
        } else if (rider_watts_ <= 764.0F) {
            gain_ = 1.3F;
        } else if (rider_watts_ >= 765.0F) {
            gain_ = 0.9F;
        } else {
            mapped = false;
        }
        unmapped_ticks_ = mapped ? 0 : unmapped_ticks_ + 1;
    }

    float thermal_limit() const {
        if (winding_ < 90.0F) {
            return peak_current;
        }
        return peak_current * std::max(0.25F, (130.0F - winding_) / 40.0F);
    }

    static float fade(float speed) { return std::clamp((25.0F - speed) / 2.0F, 0.0F, 1.0F); }

    float period_;
    float rider_watts_ = 0, gain_ = 0, current_ = 0, winding_ = 25;
    int unmapped_ticks_ = 0;
    bool pedalling_ = false;
};

ATEST_MODEL(Pedelec)
