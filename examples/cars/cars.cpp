// Four cars that chase a leader: the ARCH-COMP benchmark after Hu, Lygeros and Sastry (HSCC 2000).
#include <atest/model.hpp>

#include "../common/integration.hpp"

namespace cars {
namespace {

/// The solution over a short time of v' = push - drag * v, as a series that also holds without drag.
class Motion {
public:
    Motion(double time, double push, double drag) : time_(time), push_(push), drag_(drag) {
        const double z = drag * time;
        distance_gain_ = time * time * (1.0 / 2 - z * (1.0 / 6 - z * (1.0 / 24 - z / 120)));
        speed_gain_ = time - drag * distance_gain_;
    }

    /// Updates the speed and returns its integral.
    double apply(double& speed) const {
        const double acceleration = push_ - drag_ * speed;
        const double distance = speed * time_ + acceleration * distance_gain_;
        speed += acceleration * speed_gain_;
        return distance;
    }

private:
    double time_, push_, drag_, distance_gain_, speed_gain_;
};

enum Mode { keep, chase, slow_down };

Mode next_mode(Mode mode, double gap) {
    switch (mode) {
        case keep:
            return gap >= 15 ? chase : gap <= 5 ? slow_down : keep;
        case chase:
            return gap <= 10 ? keep : chase;
        default:
            return gap >= 20 ? chase : slow_down;
    }
}

/// How a follower moves in each mode during one step.
struct Stride {
    double time;
    std::array<Motion, 3> motions{Motion(time, 0, 0), Motion(time, 1, 0), Motion(time, 0, 1)};
};

class Cars {
public:
    static constexpr std::array inputs{"throttle", "brake"};
    static constexpr std::array outputs{"y1", "y2", "y3", "y4", "y5"};

    explicit Cars(const atest::Setup& setup)
        : steps_(setup.period(), 0.01),
          fine_steps_(steps_.length, 0.001),
          coarse_{steps_.length},
          fine_{fine_steps_.length} {}

    /// The guards count every millisecond, but steps that short are needed only near a switch.
    std::array<double, 5> step(double throttle, double brake) {
        const auto now = positions_;
        for (long i = 0; i < steps_.count; ++i) {
            if (!may_switch_within(coarse_.time)) {
                move(coarse_, throttle, brake);
                continue;
            }
            for (long j = 0; j < fine_steps_.count; ++j) {
                switch_modes();
                move(fine_, throttle, brake);
            }
        }
        return now;
    }

private:
    static constexpr std::size_t count = 5;

    double gap(std::size_t car) const { return positions_[car] - positions_[car - 1]; }

    bool may_switch_within(double time) const {
        constexpr double speed_margin = 1;  // far more than two cars gain in one step
        for (std::size_t car = 1; car < count; ++car) {
            const double reach = time * (std::abs(speeds_[car]) + std::abs(speeds_[car - 1]) + speed_margin);
            const Mode mode = modes_[car];
            if (next_mode(mode, gap(car) - reach) != mode || next_mode(mode, gap(car) + reach) != mode) {
                return true;
            }
        }
        return false;
    }

    void switch_modes() {
        for (std::size_t car = 1; car < count; ++car) {
            modes_[car] = next_mode(modes_[car], gap(car));
        }
    }

    void move(const Stride& stride, double throttle, double brake) {
        positions_[0] += Motion(stride.time, -throttle, brake).apply(speeds_[0]);
        for (std::size_t car = 1; car < count; ++car) {
            // A follower that keeps its speed really does move backwards in the benchmark.
            const double distance = stride.motions[modes_[car]].apply(speeds_[car]);
            positions_[car] += modes_[car] == keep ? distance : -distance;
        }
    }

    examples::SubSteps steps_, fine_steps_;
    Stride coarse_, fine_;
    std::array<double, count> positions_{0, 10, 20, 30, 40};
    std::array<double, count> speeds_{};
    std::array<Mode, count> modes_{};
};

}  // namespace
}  // namespace cars

ATEST_MODEL(cars::Cars)
