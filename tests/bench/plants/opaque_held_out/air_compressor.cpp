// Keeps an air receiver between 6 and 8 bar. Fault: the log of manual stops wraps one entry late, so the
// thirteenth stop of a running motor overwrites the cut-out pressure, which lies next to the log.
#include <atest/model.hpp>
#include <cstdint>

struct AirCompressor {
    static constexpr std::array inputs{"enable", "draw"};
    static constexpr std::array outputs{"pressure", "motor"};
    // The layout of the non-volatile memory. Pressures are in millibar.
    static constexpr std::size_t log_size = 12, cut_out = 12, cut_in = 13;
    static constexpr std::uint16_t valid = 0x8000;
    std::array<std::uint16_t, 14> memory{};
    std::size_t head = 0;
    bool motor = false;
    double dt, pressure = 5;

    explicit AirCompressor(const atest::Setup& setup) : dt(setup.period()) {
        memory[cut_out] = 8000;
        memory[cut_in] = 6000;
    }

    void log_stop(std::uint16_t millibar) {
        memory[head] = valid | millibar;
        if (++head > log_size)
            head = 0;
    }

    std::array<double, 2> step(double enable, double draw) {
        const auto millibar = static_cast<std::uint16_t>(pressure * 1000);
        if (enable == 0) {
            if (motor)
                log_stop(millibar);
            motor = false;
        } else if (millibar >= memory[cut_out]) {
            motor = false;
        } else if (millibar < memory[cut_in]) {
            motor = true;
        }
        const double delivered = motor ? 0.3 - 0.01 * pressure : 0;
        pressure += (delivered - (0.002 + 0.03 * draw) * pressure) * dt;
        return {pressure, double(motor)};
    }
};
ATEST_MODEL(AirCompressor)
