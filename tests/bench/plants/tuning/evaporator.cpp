// A slow accumulation. A heat pump defrosts its coil when that is very cold, or after a long unbroken run.
// Moderate running with short breaks triggers neither, and the ice keeps growing.
#include <algorithm>
#include <atest/model.hpp>

#include "common/integration.hpp"

class Evaporator {
public:
    static constexpr std::array inputs{"compressor", "fan"};
    static constexpr std::array outputs{"ice"};

    explicit Evaporator(const atest::Setup& setup) : steps_(setup.period(), 10) {}

    std::array<double, 1> step(double compressor, double fan) {
        const double now = ice_;
        for (long i = 0; i < steps_.count; ++i) {
            advance(steps_.length / 60, compressor, fan);
        }
        return {now};
    }

private:
    static constexpr double air = 4, defrost_temperature = -9, longest_run = 25;

    void advance(double minutes, double compressor, double fan) {
        coil_ += minutes / 1.5 * (air - 24 * compressor / (1 + 0.5 * fan) - coil_);
        run_ = compressor > 0.1 ? run_ + minutes : 0;
        const double growth = coil_ < 0 ? -0.01 * coil_ * (0.3 + 0.7 * fan) : -0.05 * coil_;
        const bool defrosts = coil_ < defrost_temperature || run_ > longest_run;
        ice_ = defrosts ? 0 : std::max(0.0, ice_ + minutes * growth);
    }

    examples::SubSteps steps_;
    double coil_ = air, run_ = 0, ice_ = 0;
};

ATEST_MODEL(Evaporator)
