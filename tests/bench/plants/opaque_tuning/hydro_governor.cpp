// A narrow band. A water turbine's governor takes its no-load gate opening from a table of the head. Two rows
// leave a gap of 4 cm, and a load rejection at such a head keeps the gates at the table's default, half open.
#include <algorithm>
#include <atest/model.hpp>
#include <cmath>

class HydroGovernor {
public:
    static constexpr std::array inputs{"headwater", "tailwater", "load", "grid_voltage"};
    static constexpr std::array outputs{"speed", "gate", "online"};

    explicit HydroGovernor(const atest::Setup& setup) : period_(setup.period()) {}

    std::array<double, 3> step(double headwater, double tailwater, double load, double grid_voltage) {
        // Filtered against waves at the gauges.
        const double gauged = headwater - tailwater;
        head_ = head_ > 0 ? head_ + 0.2 * (gauged - head_) : gauged;
        dip_ = grid_voltage < 0.7 ? dip_ + 1 : 0;

        double wanted = 0;
        if (mode_ == Mode::online) {
            wanted = 0.1 + 0.9 * load;
            loaded_ = gate_ > 0.8 ? loaded_ + 1 : 0;
            if (dip_ >= ride_through_ticks) {
                // From a high load the gates go straight to no load, without waiting for the speed loop.
                hold_ = loaded_ >= steady_ticks ? rejection_ticks : 0;
                preset_ = no_load_gate(head_);
                mode_ = Mode::islanded;
            }
        } else if (hold_ > 0) {
            --hold_;
            wanted = preset_;
        } else {
            wanted = 0.1 / std::pow(head_ / rated_head, 1.5) + 3.0 * (1.0 - speed_);
            in_step_ = std::abs(speed_ - 1.0) < 0.01 && grid_voltage > 0.9 ? in_step_ + 1 : 0;
            if (in_step_ >= synchronise_ticks) {
                in_step_ = loaded_ = 0;
                mode_ = Mode::online;
            }
        }
        // The rates keep the water hammer within the penstock's rating.
        gate_ += std::clamp(std::clamp(wanted, 0.0, 1.0) - gate_, -0.25 * period_, 0.04 * period_);

        const double speed = speed_;
        const double torque = gate_ * std::pow(gauged / rated_head, 1.5) - 0.1 * speed_ * speed_;
        speed_ = mode_ == Mode::online ? 1.0 : speed_ + period_ * torque / 10.0;
        return {speed, gate_, mode_ == Mode::online ? 1.0 : 0.0};
    }

private:
    enum class Mode { online, islanded };

    struct Row {
        double from, to, gate;
    };

    static constexpr double rated_head = 70;
    static constexpr int ride_through_ticks = 3, steady_ticks = 40, rejection_ticks = 80;
    static constexpr int synchronise_ticks = 12;
    static constexpr std::array<Row, 4> cam{{
        {0, 52.5, 0.15},
        {52.5, 63.2, 0.12},
        {63.24, 71.0, 0.10},  // the fault
        {71.0, 100, 0.08},
    }};

    static double no_load_gate(double head) {
        for (const Row& row : cam) {
            if (head >= row.from && head < row.to) {
                return row.gate;
            }
        }
        return 0.5;
    }

    double period_, head_ = 0, gate_ = 0.1, speed_ = 1, preset_ = 0;
    Mode mode_ = Mode::online;
    int dip_ = 0, loaded_ = 0, hold_ = 0, in_step_ = 0;
};

ATEST_MODEL(HydroGovernor)
