// A sequence of codes. A solar inverter leaves the grid when the voltage is out of bounds. Four words written
// to its control register enter the production test, which takes a weak grid for the bench supply.
#include <algorithm>
#include <atest/model.hpp>
#include <cstddef>
#include <cstdint>

class SolarInverter {
public:
    static constexpr std::array inputs{"word", "write", "grid", "sun"};
    static constexpr std::array outputs{"relay", "power"};

    std::array<double, 2> step(double word, double write, double grid, double sun) {
        const auto value = static_cast<std::uint16_t>(word);
        const bool writing = write > 0.5;
        if (writing && (!was_writing_ || value != register_)) {
            register_ = value;
            decode(value);
        }
        was_writing_ = writing;

        const auto decivolts = static_cast<std::int32_t>(grid * 10);
        mean_decivolts_ += (decivolts - mean_decivolts_) / 4;
        protect(decivolts);
        bench_ticks_ = decivolts < bench_decivolts ? bench_ticks_ + 1 : 0;
        bool relay = connected_;
        if (matched_ == test_entry.size() && bench_ticks_ >= bench_settling_ticks) {
            relay = true;  // the fault
        }

        const std::int32_t target = std::min(static_cast<std::int32_t>(sun * 5), power_cap());
        watts_ = connected_ ? std::min(target, watts_ + ramp_watts) : 0;
        return {relay ? 1.0 : 0.0, static_cast<double>(watts_)};
    }

private:
    struct Trip {
        std::int32_t low, high;  ///< decivolts
        int ticks;
    };

    static constexpr std::array<Trip, 3> trips{{{1150, 2760, 2}, {1840, 2640, 8}, {1955, 2530, 50}}};
    static constexpr std::array<std::uint16_t, 4> test_entry{0xAA17, 0x3C90, 0xE40B, 0x1D66};
    static constexpr std::int32_t rated_watts = 5000, ramp_watts = 60, droop_start = 2450;
    static constexpr std::int32_t bench_decivolts = 1750;
    static constexpr int reconnect_ticks = 25, bench_settling_ticks = 12;

    void decode(std::uint16_t value) {
        if (matched_ < test_entry.size() && value == test_entry[matched_]) {
            ++matched_;
            return;
        }
        matched_ = value == test_entry[0] ? 1 : 0;
        const int opcode = value >> 12, argument = value & 0x0FFF;
        if (opcode == 0x2) {
            limit_watts_ = rated_watts * argument / 0x0FFF;
        } else if (opcode == 0x5) {
            droop_enabled_ = (argument & 1) != 0;
        } else if (opcode == 0x8) {
            standby_ = (argument & 1) != 0;
        }
    }

    void protect(std::int32_t decivolts) {
        bool healthy = true;
        for (std::size_t i = 0; i < trips.size(); ++i) {
            const bool outside = decivolts < trips[i].low || decivolts > trips[i].high;
            outside_ticks_[i] = outside ? outside_ticks_[i] + 1 : 0;
            healthy = healthy && !outside;
            if (outside_ticks_[i] >= trips[i].ticks) {
                grid_lost_ = true;
            }
        }
        healthy_ticks_ = healthy ? healthy_ticks_ + 1 : 0;
        if (healthy_ticks_ >= reconnect_ticks) {
            grid_lost_ = false;
        }
        connected_ = !grid_lost_ && !standby_;
    }

    std::int32_t power_cap() const {
        if (!droop_enabled_ || mean_decivolts_ <= droop_start) {
            return limit_watts_;
        }
        return std::clamp(rated_watts - 40 * (mean_decivolts_ - droop_start), 0, limit_watts_);
    }

    std::array<int, trips.size()> outside_ticks_{};
    std::size_t matched_ = 0;
    std::uint16_t register_ = 0;
    std::int32_t mean_decivolts_ = 2300, limit_watts_ = rated_watts, watts_ = 0;
    int healthy_ticks_ = 0, bench_ticks_ = 0;
    bool was_writing_ = false, droop_enabled_ = true, standby_ = false;
    bool grid_lost_ = true, connected_ = false;
};

ATEST_MODEL(SolarInverter)
