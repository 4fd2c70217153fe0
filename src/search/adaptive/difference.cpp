#include "search/adaptive/difference.hpp"

#include <algorithm>
#include <bit>

namespace atest {

double input_distance(const Trace& first, const Trace& second, const InputSpace& space, std::size_t stride) {
    double total = 0;
    const auto add = [&](const Dimension& dimension, std::size_t step) {
        const std::span<const double> ones = first[dimension.signal];
        const std::span<const double> others = second[dimension.signal];
        double sum = 0;
        double count = 0;
        for (std::size_t sample = 0; sample < ones.size(); sample += step, ++count) {
            sum += (ones[sample] - others[sample]) * (ones[sample] - others[sample]);
        }
        total += sum > 0 ? sum / (count * dimension.range.width() * dimension.range.width()) : 0;
    };
    for (const Dimension& input : space.inputs()) {
        add(input, stride);
    }
    for (const Dimension& parameter : space.parameters()) {
        add(parameter, first.length());
    }
    return std::sqrt(total / static_cast<double>(space.inputs().size() + space.parameters().size()));
}

std::size_t first_difference(const Trace& first, const Trace& second, const InputSpace& space) {
    std::size_t common = first.length();
    for (const Dimension& dimension : space.dimensions()) {
        const std::span<const double> values = first[dimension.signal].first(common);
        common = std::ranges::mismatch(values, second[dimension.signal]).in1 - values.begin();
    }
    return common;
}

std::uint64_t fingerprint(const Trace& trace, const InputSpace& space) {
    std::uint64_t hash = 0;
    for (const Dimension& dimension : space.dimensions()) {
        for (const double value : trace[dimension.signal]) {
            hash = (std::rotl(hash, 29) ^ std::bit_cast<std::uint64_t>(value)) * 0x9e3779b97f4a7c15U + 1;
        }
    }
    return hash;
}

}  // namespace atest
