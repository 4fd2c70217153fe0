// A narrow band. A winch builds up torque against the line before it lifts its brake. The rope's layer is
// wrong over 20 cm of its 200 m, where two constants disagree: a start there has no torque, and runs back.
#include <algorithm>
#include <atest/model.hpp>
#include <cmath>

namespace drum {

constexpr float rope_length = 200;

/// The radius at which the rope leaves the drum, in metres.
constexpr float radius(float paid_out) {
    return paid_out < 58.0F ? 0.42F : paid_out < 112.0F ? 0.38F : paid_out < 160.0F ? 0.34F : 0.30F;
}

/// The firmware's own figure, from the layers as measured at commissioning.
constexpr float estimated_radius(float paid_out) {
    float estimate = 0;
    if (paid_out < 58.0F) {
        estimate = 0.42F;
    }
    if (paid_out >= 58.0F && paid_out < 111.8F) {  // the fault
        estimate = 0.38F;
    }
    if (paid_out >= 112.0F) {
        estimate = paid_out < 160.0F ? 0.34F : 0.30F;
    }
    return estimate;
}

}  // namespace drum

class MooringWinch {
public:
    static constexpr std::array inputs{"lever", "line_pull", "oil_temperature"};
    static constexpr std::array outputs{"rope_speed", "brake"};

    explicit MooringWinch(const atest::Setup& setup) : period_(static_cast<float>(setup.period())) {}

    std::array<double, 2> step(double lever, double line_pull, double oil_temperature) {
        const auto pull = static_cast<float>(line_pull);
        hot_ = oil_temperature > (hot_ ? 70.0 : 80.0);
        float wanted = std::abs(lever) < 0.1 ? 0.0F : static_cast<float>(lever) * (hot_ ? 0.5F : 1.0F);
        if ((wanted < 0 && paid_out_ < 5) || (wanted > 0 && paid_out_ > drum::rope_length - 5)) {
            wanted = 0;
        }

        idle_ = wanted == 0 ? idle_ + 1 : 0;
        if (idle_ >= brake_delay) {
            braked_ = true;
        } else if (braked_ && wanted != 0) {
            braked_ = false;
            proving_ = proving_ticks;
            start_radius_ = drum::estimated_radius(paid_out_);
        }

        float acceleration = (wanted - speed_) / 0.8F;
        // The speed loop takes over once the brake has cleared; until then the torque is open loop.
        if (proving_ > 0) {
            --proving_;
            acceleration = pull * (1 - start_radius_ / drum::radius(paid_out_)) / moving_mass;
        }
        speed_ = braked_ ? 0.0F : speed_ + period_ * acceleration;
        paid_out_ = std::clamp(paid_out_ + period_ * speed_, 0.0F, drum::rope_length);
        return {speed_, braked_ ? 1.0 : 0.0};
    }

private:
    static constexpr int brake_delay = 15, proving_ticks = 4;
    static constexpr float moving_mass = 70;  ///< tonnes, at the rope

    float period_, paid_out_ = 80, speed_ = 0, start_radius_ = 0;
    int idle_ = 0, proving_ = 0;
    bool braked_ = true, hot_ = false;
};

ATEST_MODEL(MooringWinch)
