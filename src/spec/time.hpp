#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace atest {

/// How many of a unit (s, ms, us, ns) make a second.
std::optional<double> units_per_second(std::string_view unit);

/// In seconds, from "30", "30 s" or "250ms".
std::optional<double> parse_duration(std::string_view text);

/// A time without the noise of binary fractions: "0.3" for 3 * 0.1.
std::string seconds_text(double seconds);

/// A time as a number of periods, or why it is none.
struct SampleCount {
    std::size_t samples = 0;
    std::string fault;  ///< completes "the horizon ..."; empty if all is well
    std::string hint;
};

SampleCount count_samples(double seconds, double period, std::size_t limit);

}  // namespace atest
