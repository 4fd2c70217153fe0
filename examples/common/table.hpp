// Look-up tables with linear interpolation, and linear extrapolation beyond their ends.
#pragma once

#include <array>
#include <cstddef>

namespace examples {

/// A place on an axis. Its fraction leaves [0, 1] outside the table.
struct Place {
    std::size_t interval;
    double fraction;

    double between(double low, double high) const { return low + fraction * (high - low); }

    template <std::size_t N>
    double in(const std::array<double, N>& values) const {
        return between(values[interval], values[interval + 1]);
    }
};

/// Finds places among rising breakpoints. It starts from the last interval, as signals move slowly.
template <const auto& Breakpoints>
class Axis {
public:
    Place locate(double x) {
        while (interval_ > 0 && x < Breakpoints[interval_]) {
            --interval_;
        }
        while (interval_ + 2 < Breakpoints.size() && x >= Breakpoints[interval_ + 1]) {
            ++interval_;
        }
        const double inverse_width = 1 / (Breakpoints[interval_ + 1] - Breakpoints[interval_]);
        return {interval_, (x - Breakpoints[interval_]) * inverse_width};
    }

private:
    std::size_t interval_ = 0;
};

}  // namespace examples
