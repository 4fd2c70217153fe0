#include "search/code/edits.hpp"

#include <algorithm>
#include <numeric>

#include "search/adaptive/waveforms.hpp"
#include "search/code/tuning.hpp"

namespace atest {

std::size_t draw_samples(std::size_t most, Random& random) {
    return std::clamp<std::size_t>(random.log_uniform(1, static_cast<double>(most) + 1), 1,
                                   std::max<std::size_t>(most, 1));
}

void hold_from(std::size_t sample, const InputSpace& space, Trace& trace) {
    for (const Dimension& input : space.inputs()) {
        std::ranges::fill(trace[input.signal].subspan(sample), double{trace[input.signal][sample]});
    }
}

bool redraw_one_input(const CodeTarget& target, const InputSpace& space, Trace& trace, Random& random) {
    if (space.inputs().empty()) {
        return false;
    }
    const std::size_t sample = target.operands.sample;
    const std::size_t from = target.kind == CodeTarget::Kind::frequent
                                 ? random.below(sample + 1)
                                 : sample + draw_samples(space.length() - sample, random) - 1;
    hold_from(sample, space, trace);
    const Dimension& input = random.pick(space.inputs());
    draw_waveform(pick_waveform(random), input, trace[input.signal].subspan(from), random);
    return true;
}

void repeat_cycle(const CodeTarget& target, const InputSpace& space, Trace& trace, Random& random) {
    const std::size_t sample = target.operands.sample;
    std::size_t begin = sample + 1 - draw_samples(sample + 1, random);
    std::size_t end = sample + draw_samples(std::min(space.length() - sample, sample + 1 - begin), random);
    if (target.cycle.exists() && random.chance(tuning::code::known_cycle_chance)) {
        begin = target.cycle.start + 1;
        end = target.cycle.end + 1;
    }
    std::vector<std::size_t> cycle(end - begin);
    std::iota(cycle.begin(), cycle.end(), begin);
    if (random.chance(tuning::code::vary_cycle_chance)) {
        // A shorter cycle fits more often, and harder inputs may allow a shorter one.
        const std::size_t dropped = draw_samples(cycle.size(), random) / 2;
        const auto first =
            cycle.begin() + static_cast<std::ptrdiff_t>(random.below(cycle.size() - dropped + 1));
        cycle.erase(first, first + static_cast<std::ptrdiff_t>(dropped));
        if (!space.inputs().empty() && (dropped == 0 || random.chance(0.5))) {
            const Dimension& input = random.pick(space.inputs());
            const std::span<double> values = trace[input.signal].subspan(begin + random.below(end - begin));
            std::ranges::fill(values.first(std::min(values.size(), draw_samples(end - begin, random))),
                              draw_level(input, random));
        }
    }
    const std::size_t from = random.chance(0.5) ? begin : random.chance(0.5) ? 0 : random.below(begin + 1);
    for (const Dimension& input : space.inputs()) {
        const std::span<double> values = trace[input.signal];
        const std::vector<double> old(values.begin(), values.end());
        for (std::size_t index = from; index < values.size(); ++index) {
            values[index] = old[cycle[(index - from) % cycle.size()]];
        }
    }
}

bool splice(const Prefix& first, const Prefix& second, const InputSpace& space, Trace& trace,
            Random& random) {
    const std::size_t joint = first.samples - 1 + draw_samples(tuning::code::longest_pause, random);
    if (joint >= space.length()) {
        return false;
    }
    trace = first.record.lock()->trace;
    hold_from(first.samples - 1, space, trace);
    const Trace& sequel = second.record.lock()->trace;
    const std::size_t from = random.chance(0.5) ? 0 : second.samples - draw_samples(second.samples, random);
    const bool takes_all = random.chance(0.5);
    for (const Dimension& input : space.inputs()) {
        if (takes_all || random.chance(0.5)) {
            const std::span<double> values = trace[input.signal].subspan(joint);
            for (std::size_t index = 0; index < values.size(); ++index) {
                values[index] = sequel[input.signal][std::min(from + index, space.length() - 1)];
            }
        }
    }
    return true;
}

}  // namespace atest
