#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>

namespace atest {

/// SplitMix64. The standard distributions differ between libraries, and a seed must mean one run.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) { state_ = bits(); }

    std::uint64_t bits() {
        std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15U;
        mixed = (mixed ^ (mixed >> 30U)) * 0xbf58476d1ce4e5b9U;
        mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
        return mixed ^ (mixed >> 31U);
    }

    /// In [0, 1).
    double unit() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }
    double uniform(double low, double high) { return low + (high - low) * unit(); }
    /// Every order of magnitude between two positive numbers is as likely as any other.
    double log_uniform(double low, double high) { return low * std::pow(high / low, unit()); }
    /// In [0, count).
    std::size_t below(std::size_t count) {
        return static_cast<std::size_t>(unit() * static_cast<double>(count));
    }
    bool chance(double probability) { return unit() < probability; }

    double normal() {
        const double radius = std::sqrt(-2 * std::log(1 - unit()));
        return radius * std::cos(2 * std::numbers::pi * unit());
    }

    template <class Container>
    const auto& pick(const Container& items) {
        return items[below(items.size())];
    }

private:
    std::uint64_t state_;
};

}  // namespace atest
