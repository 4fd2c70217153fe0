// A leaking tank whose inflow is cut off above some level.
#include <atest/model.hpp>

class Tank {
public:
    static constexpr std::array inputs{"valve"};
    static constexpr std::array outputs{"level"};
    static constexpr std::array parameters{atest::Parameter{"cutoff", 0.8}};

    explicit Tank(const atest::Setup& setup) : period_(setup.period()), cutoff_(setup["cutoff"]) {}

    // Gives the outputs of the present sample, and advances by one period.
    std::array<double, 1> step(double valve) {
        const double present = level_;
        const double inflow = level_ < cutoff_ ? 0.3 * valve : 0;
        level_ += period_ * (inflow - 0.1 * level_);
        return {present};
    }

private:
    double period_;
    double cutoff_;
    double level_ = 0;
};

ATEST_MODEL(Tank)
