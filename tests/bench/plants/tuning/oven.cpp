// Integrator wind-up. An oven's PI controller integrates only near the set point, which was meant to stop
// wind-up. It still winds up when the heater saturates with the error inside that band.
#include <algorithm>
#include <atest/model.hpp>

#include "common/integration.hpp"

class Oven {
public:
    static constexpr std::array inputs{"set_point", "vent"};
    static constexpr std::array outputs{"temperature"};

    explicit Oven(const atest::Setup& setup) : steps_(setup.period(), 1) {}

    std::array<double, 1> step(double set_point, double vent) {
        const double now = temperature_;
        for (long i = 0; i < steps_.count; ++i) {
            const double power = control(set_point - temperature_);
            const double loss = (1 + 3 * vent) * (temperature_ - ambient);
            temperature_ += steps_.length * (400 * power - loss) / 60;
        }
        return {now};
    }

private:
    static constexpr double ambient = 20, band = 12;

    double control(double error) {
        if (std::abs(error) < band) {
            integral_ += 0.002 * error * steps_.length;
        } else if (error > 0) {
            integral_ = std::min(integral_, 1.0);
        }
        return std::clamp(0.08 * error + integral_, 0.0, 1.0);
    }

    examples::SubSteps steps_;
    double temperature_ = ambient, integral_ = 0;
};

ATEST_MODEL(Oven)
