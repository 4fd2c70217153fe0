#include "spec/signal_range.hpp"

#include <fmt/format.h>

#include <cmath>

#include "support/text.hpp"

namespace atest {

std::string assign_range(Signal& signal, Range range) {
    const std::string subject =
        fmt::format("the range [{}, {}] of {}", range.low, range.high, in_quotes(signal.name));
    if (!std::isfinite(range.width())) {
        return subject + " has no finite width";
    }
    if (range.low > range.high) {
        return subject + " starts above its end";
    }
    if (signal.type == ValueType::boolean && (range.low < 0 || range.high > 1)) {
        return subject + " does not suit a bool, which is 0 or 1";
    }
    if (signal.type != ValueType::real) {
        range = {std::ceil(range.low), std::floor(range.high)};
        if (range.low > range.high) {
            return subject + " holds no whole number";
        }
    }
    signal.range = range;
    return {};
}

}  // namespace atest
