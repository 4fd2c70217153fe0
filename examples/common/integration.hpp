// Fixed-step integration that does not depend on the specification's period.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace examples {

/// A period cut into equal steps that are no longer than `longest`.
struct SubSteps {
    long count;
    double length;

    SubSteps(double period, double longest)
        : count(std::lround(std::ceil(period / longest * (1 - 1e-9)))), length(period / count) {}
};

/// Counts steps, so that rounding errors do not pile up in the time.
class Clock {
public:
    explicit Clock(double step) : step_(step) {}

    void advance() { ++steps_; }
    bool has_reached(double time) const { return steps_ * step_ >= time - 1e-6 * step_; }

private:
    double step_;
    long steps_ = 0;
};

/// One step of the classical Runge-Kutta method for x' = slope(x).
template <std::size_t N, class Slope>
void runge_kutta(std::array<double, N>& x, double step, const Slope& slope) {
    const auto ahead = [&x](const std::array<double, N>& rate, double time) {
        std::array<double, N> moved;
        for (std::size_t i = 0; i < N; ++i) {
            moved[i] = x[i] + time * rate[i];
        }
        return moved;
    };
    const auto k1 = slope(x);
    const auto k2 = slope(ahead(k1, step / 2));
    const auto k3 = slope(ahead(k2, step / 2));
    const auto k4 = slope(ahead(k3, step));
    for (std::size_t i = 0; i < N; ++i) {
        x[i] += step / 6 * (k1[i] + 2 * (k2[i] + k3[i]) + k4[i]);
    }
}

}  // namespace examples
