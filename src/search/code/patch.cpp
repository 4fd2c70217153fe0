#include "search/code/patch.hpp"

#include <algorithm>
#include <cmath>

#include "search/code/tuning.hpp"

namespace atest {
namespace {

bool can_take(const Dimension& dimension, double value) {
    return value >= dimension.range.low && value <= dimension.range.high;
}

/// A program may have made the input a float, or an integer.
bool is_echo(double input, double operand) {
    return static_cast<float>(input) == static_cast<float>(operand) || std::trunc(input) == operand ||
           std::round(input) == operand;
}

/// How long a value must stand, and since when, is unknown: the program may debounce it, wait for a strobe,
/// or keep it in a register.
std::span<double> draw_patched(std::span<double> values, std::size_t sample, Random& random) {
    const auto some_samples = [&] {
        return static_cast<std::size_t>(random.log_uniform(1, tuning::code::longest_patch));
    };
    std::size_t piece_begin = sample;
    std::size_t piece_end = sample + 1;
    while (piece_begin > 0 && values[piece_begin - 1] == values[sample]) {
        --piece_begin;
    }
    while (piece_end < values.size() && values[piece_end] == values[sample]) {
        ++piece_end;
    }
    const std::array begins{sample, piece_begin, sample - std::min(sample, some_samples())};
    const std::size_t begin = random.pick(begins);
    const std::array ends{piece_end, values.size(), sample + some_samples(), begin + some_samples()};
    return values.subspan(begin, std::min(random.pick(ends), values.size()) - begin);
}

}  // namespace

std::vector<Echo> echoes_of(const Operands& operands, std::size_t wanted, const InputSpace& space,
                            const Trace& trace) {
    std::vector<Echo> echoes;
    const std::size_t earliest =
        operands.sample - std::min<std::size_t>(operands.sample, tuning::code::oldest_echo);
    for (const Dimension& dimension : space.dimensions()) {
        for (std::size_t sample = operands.sample + 1;
             can_take(dimension, operands.side(wanted)) && sample-- > earliest;) {
            if (is_echo(trace[dimension.signal][sample], operands.side(1 - wanted))) {
                echoes.push_back({dimension, sample});
                break;
            }
        }
    }
    return echoes;
}

bool patch(const Operands& operands, std::size_t wanted, bool exactly, const InputSpace& space, Trace& trace,
           Random& random) {
    double value = operands.side(wanted);
    std::vector<Echo> echoes = echoes_of(operands, wanted, space, trace);
    if (echoes.empty() || random.chance(tuning::code::ignore_echo_chance)) {
        for (const Dimension& dimension : space.dimensions()) {
            if (can_take(dimension, value)) {
                echoes.push_back({dimension, operands.sample});
            }
        }
    }
    if (echoes.empty()) {
        return false;
    }
    const Echo& echo = random.pick(echoes);
    const Dimension& dimension = echo.dimension;
    if (!exactly) {
        const double step =
            dimension.whole ? 1
                            : dimension.range.width() * random.log_uniform(tuning::code::settled_share,
                                                                           tuning::code::widest_overshoot);
        value += step * (static_cast<double>(random.below(3)) - 1);
    }
    const bool is_parameter =
        std::ranges::count(space.parameters(), dimension.signal, &Dimension::signal) > 0;
    const std::span<double> values = trace[dimension.signal];
    std::ranges::fill(is_parameter ? values : draw_patched(values, echo.sample, random), value);
    return true;
}

}  // namespace atest
