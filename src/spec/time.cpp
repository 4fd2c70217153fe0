#include "spec/time.hpp"

#include <fmt/format.h>

#include <cmath>

#include "support/text.hpp"

namespace atest {

std::optional<double> units_per_second(std::string_view unit) {
    const std::string name = lowercase(unit);
    if (name == "s") {
        return 1;
    }
    if (name == "ms") {
        return 1e3;
    }
    if (name == "us" || name == "\u00B5s" || name == "\u03BCs") {
        return 1e6;
    }
    if (name == "ns") {
        return 1e9;
    }
    return std::nullopt;
}

std::optional<double> parse_duration(std::string_view text) {
    const std::size_t digits = text.find_last_of("0123456789.") + 1;
    const std::string_view unit = trimmed(text.substr(digits));
    const auto number = parse_number(trimmed(text.substr(0, digits)));
    const auto per_second = units_per_second(unit.empty() ? "s" : unit);
    if (!number || !per_second) {
        return std::nullopt;
    }
    return *number / *per_second;
}

std::string seconds_text(double seconds) {
    return fmt::format("{:.15g}", seconds);
}

SampleCount count_samples(double seconds, double period, std::size_t limit) {
    const double periods = seconds / period;
    const double whole = std::round(periods);
    const std::string time = seconds_text(seconds);
    if (seconds < 0) {
        return {.fault = fmt::format("{} s is negative", time)};
    }
    if (whole > static_cast<double>(limit)) {
        return {.fault = fmt::format("{} s is past the limit of {} samples at a period of {} s", time, limit,
                                     seconds_text(period))};
    }
    // Decimal fractions are inexact in binary: 0.3 / 0.1 falls just short of 3.
    if (std::abs(periods - whole) > whole * 1e-12) {
        return {.fault = fmt::format("{} s is no multiple of the period, {} s", time, seconds_text(period)),
                .hint = fmt::format("use {} or {}, or set a finer period with 'period' or --period",
                                    seconds_text(std::floor(periods) * period),
                                    seconds_text(std::ceil(periods) * period))};
    }
    return {.samples = static_cast<std::size_t>(whole)};
}

}  // namespace atest
