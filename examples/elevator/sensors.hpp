// Triple sensors, and the screening that turns their readings into one value and a failure flag.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <random>

namespace elevator {

struct SensorKind {
    double value_when_faulty;
    double noise_variance;
    double lowest, highest;  ///< of a valid reading, exclusive
    double change_limit;     ///< between a sensor's readings, exclusive
    double largest_gap;      ///< between two sensors
};

inline constexpr SensorKind position_sensor{15, 0.001, -10, 10, 0.2, 3};
inline constexpr SensorKind pressure_sensor{100, 10, 500, 2000, 10, 10};

class SensorGroup {
public:
    /// Seed 0 turns the noise off. Groups with the same seed and stream see the same noise.
    SensorGroup(const SensorKind& kind, unsigned seed, unsigned stream) : kind_(&kind) {
        if (seed != 0) {
            std::seed_seq sequence{seed, stream};
            random_.emplace(sequence);
        }
    }

    double value() const { return failed() ? 0 : last_good_; }
    bool failed() const { return bad_samples_ > tolerated_bad_samples; }

    void measure(double truth, bool faulty) {
        Readings valid{};
        std::size_t count = 0;
        for (double& previous : previous_) {
            const double reading = (faulty ? kind_->value_when_faulty : truth) + noise();
            if (reading > kind_->lowest && reading < kind_->highest &&
                std::abs(reading - previous) < kind_->change_limit) {
                valid[count++] = reading;
            }
            previous = reading;
        }
        const std::optional<double> agreed = vote(valid, count);
        last_good_ = agreed.value_or(last_good_);
        bad_samples_ = agreed ? 0 : bad_samples_ + 1;
    }

private:
    using Readings = std::array<double, 3>;
    static constexpr long tolerated_bad_samples = 3;

    double noise() { return random_ ? std::sqrt(kind_->noise_variance) * normal_(*random_) : 0; }

    std::optional<double> vote(const Readings& valid, std::size_t count) const {
        const auto [a, b, c] = valid;
        if (count == 3) {
            return std::clamp(c, std::min(a, b), std::max(a, b));
        }
        if (count == 2 && std::abs(a - b) <= kind_->largest_gap) {
            return (a + b) / 2;
        }
        return count == 1 ? std::optional(a) : std::nullopt;
    }

    const SensorKind* kind_;
    std::optional<std::minstd_rand> random_;
    std::normal_distribution<double> normal_;
    Readings previous_{};
    double last_good_ = 0;
    long bad_samples_ = 0;
};

}  // namespace elevator
