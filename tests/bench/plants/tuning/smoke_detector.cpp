// An adaptation that hides what it should find. A smoke detector follows slow changes of its reading, to
// make up for dust. A fire that grows slowly enough is taken for dust, and the alarm never latches.
#include <atest/model.hpp>

#include "common/integration.hpp"

class SmokeDetector {
public:
    static constexpr std::array inputs{"fire"};
    static constexpr std::array outputs{"unnoticed_smoke"};

    explicit SmokeDetector(const atest::Setup& setup) : steps_(setup.period(), 1) {}

    std::array<double, 1> step(double fire) {
        const double now = alarm_ ? 0 : smoke_;
        for (long i = 0; i < steps_.count; ++i) {
            smoke_ += steps_.length / 8 * (fire - smoke_);
            baseline_ += steps_.length / 40 * (smoke_ - baseline_);
            alarm_ = alarm_ || smoke_ - baseline_ > threshold;
        }
        return {now};
    }

private:
    static constexpr double threshold = 8;

    examples::SubSteps steps_;
    double smoke_ = 0, baseline_ = 0;
    bool alarm_ = false;
};

ATEST_MODEL(SmokeDetector)
