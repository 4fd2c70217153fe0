#include "search/adaptive/novelty.hpp"

#include <algorithm>
#include <bit>
#include <initializer_list>
#include <map>

#include "search/adaptive/bandit.hpp"
#include "search/adaptive/tuning.hpp"
#include "spec/queries.hpp"

namespace atest {
namespace {

enum class Aspect { level, change, dwell, pair, occurrence };

std::uint64_t key_of(Aspect aspect, std::initializer_list<std::int64_t> parts) {
    std::uint64_t key = index_of(aspect);
    for (const std::int64_t part : parts) {
        key = Random(key ^ static_cast<std::uint64_t>(part)).bits();
    }
    return key;
}

/// Durations in steps of half an octave.
std::int64_t duration_class(std::size_t samples) {
    return static_cast<std::int64_t>(std::bit_width(samples * samples));
}

}  // namespace

Novelty::Novelty(const Specification& spec, const Archive& archive)
    : archive_(archive),
      outputs_(signals_with_role(spec, Role::output)),
      extremes_(2 * outputs_.size()),
      exponents_(outputs_.size()),
      levels_(outputs_.size()) {}

std::size_t Novelty::note(const std::shared_ptr<Record>& record) {
    const std::size_t before = behaviours_.size();
    for (std::size_t output = 0; output < outputs_.size(); ++output) {
        note_output(output, record);
        // Counting serves the late methods. Before them, nearly every count would be new.
        if (record->number > tuning::methods::simulations_before_late_ones) {
            note_occurrences(output, record);
        }
    }
    std::size_t records_broken = 0;
    for (std::size_t index = 0; index < extremes_.size(); ++index) {
        records_broken += note_extreme(index, record);
    }
    std::size_t pairs = 0;
    for (std::size_t gap = 1; gap < outputs_.size(); ++gap) {
        for (std::size_t first = 0; first + gap < outputs_.size() && pairs < tuning::novelty::most_pairs;
             ++first, ++pairs) {
            note_pair(first, first + gap, record);
        }
    }
    return behaviours_.size() - before + records_broken;
}

std::size_t Novelty::note_extreme(std::size_t index, const std::shared_ptr<Record>& record) {
    const SignalId output = outputs_[index / 2];
    const std::span<const double> values = record->trace[output];
    const auto peak = index % 2 == 0 ? std::ranges::min_element(values) : std::ranges::max_element(values);
    const double value = index % 2 == 0 ? -*peak : *peak;
    const std::size_t samples = peak - values.begin() + 1;
    Extreme& extreme = extremes_[index];
    const bool lost = extreme.prefix.record.expired();
    if (!lost && (value < extreme.value || (value == extreme.value && samples > extreme.prefix.samples))) {
        return 0;
    }
    const bool further =
        value > extreme.value + tuning::novelty::least_extreme_gain * archive_.range_of(output).width();
    const bool sooner = value == extreme.value && samples < extreme.prefix.samples;
    if (value > extreme.value || sooner || lost) {
        archive_.retain(*record);
    }
    extreme = {value,
               {record, samples},
               extreme.staleness * (further  ? tuning::novelty::staleness_after_further
                                    : sooner ? tuning::novelty::staleness_after_sooner
                                             : 1)};
    return further || sooner ? 1 : 0;
}

void Novelty::note_output(std::size_t output, const std::shared_ptr<Record>& record) {
    // A power of two stays put while the range creeps.
    const Range range = archive_.range_of(outputs_[output]);
    const double least_width =
        tuning::novelty::least_relative_width * std::max({1e-200, std::abs(range.low), std::abs(range.high)});
    const bool modes = archive_.only_whole_numbers(outputs_[output]) &&
                       range.width() < tuning::novelty::most_modes && least_width < 1;
    const int exponent =
        modes ? 0 : std::ilogb(std::clamp(range.width(), least_width, 1e300)) - tuning::novelty::level_bits;
    exponents_[output] = exponent;
    const double levels_per_unit = std::ldexp(1.0, -exponent);

    std::vector<std::int64_t>& levels = levels_[output];
    levels.clear();
    const auto signal = static_cast<std::int64_t>(output);
    std::size_t entered = 0;
    for (const double value : record->trace[outputs_[output]]) {
        const std::size_t sample = levels.size();
        const auto level = static_cast<std::int64_t>(std::floor(value * levels_per_unit));
        if (sample == 0 || level != levels.back()) {
            sight(key_of(Aspect::level, {signal, exponent, level}), record, sample);
            if (modes && sample > 0) {
                sight(key_of(Aspect::change, {signal, levels.back(), level}), record, sample);
                sight(key_of(Aspect::dwell, {signal, levels.back(), duration_class(sample - entered)}),
                      record, sample);
            }
            entered = sample;
        }
        levels.push_back(level);
    }
    if (!modes) {
        note_stays(output, record);
    }
}

/// A long stay near one level lets hidden state build up.
void Novelty::note_stays(std::size_t output, const std::shared_ptr<Record>& record) {
    const std::vector<std::int64_t>& levels = levels_[output];
    const std::size_t shortest =
        tuning::novelty::shortest_stay + levels.size() / tuning::novelty::shortest_stay_divisor;
    std::size_t stayed = 0;
    std::size_t next_noted = shortest;
    for (std::size_t sample = 0; sample < levels.size(); ++sample) {
        const std::int64_t band = levels[sample] >> tuning::novelty::stay_band_bits;
        if (sample > 0 && band != levels[sample - 1] >> tuning::novelty::stay_band_bits) {
            stayed = 0;
            next_noted = shortest;
        }
        if (++stayed == next_noted) {
            sight(key_of(Aspect::dwell, {static_cast<std::int64_t>(output), exponents_[output], band,
                                         duration_class(stayed)}),
                  record, sample);
            next_noted += stayed / 2;
        }
    }
}

/// A latch or a counter may act only when a mode is entered, or an end of the range reached, for the n-th
/// time.
void Novelty::note_occurrences(std::size_t output, const std::shared_ptr<Record>& record) {
    const std::span<const double> values = record->trace[outputs_[output]];
    const Range range = archive_.range_of(outputs_[output]);
    const bool modes =
        archive_.only_whole_numbers(outputs_[output]) && range.width() < tuning::drawing::widest_switch;
    const double margin = tuning::novelty::excursion_share * range.width();
    std::map<std::int64_t, std::size_t> counts;
    std::int64_t last = 0;
    for (std::size_t sample = 0; sample < values.size(); ++sample) {
        const double value = values[sample];
        const bool crossed = static_cast<double>(last) * (value - (range.low + range.width() / 2)) < 0;
        const std::int64_t event = modes                         ? levels_[output][sample]
                                   : value > range.high - margin ? 1
                                   : value < range.low + margin  ? -1
                                   : crossed                     ? 0
                                                                 : last;
        if (sample > 0 && event != last && (modes || event != 0)) {
            constexpr std::size_t told_apart = tuning::novelty::occurrences_told_apart;
            const std::size_t count = ++counts[event];
            sight(key_of(Aspect::occurrence,
                         {static_cast<std::int64_t>(output), event,
                          static_cast<std::int64_t>(std::min(count, told_apart)), duration_class(count)}),
                  record, sample);
        }
        last = event;
    }
}

void Novelty::note_pair(std::size_t first, std::size_t second, const std::shared_ptr<Record>& record) {
    const auto coarse = [&](std::size_t output, std::size_t sample) {
        return levels_[output][sample] >>
               (archive_.only_whole_numbers(outputs_[output]) && exponents_[output] == 0
                    ? 0
                    : tuning::novelty::pair_band_bits);
    };
    const auto pair = static_cast<std::int64_t>(first * outputs_.size() + second);
    std::pair<std::int64_t, std::int64_t> last;
    for (std::size_t sample = 0; sample < record->trace.length(); ++sample) {
        if (sample > 0 && levels_[first][sample] == levels_[first][sample - 1] &&
            levels_[second][sample] == levels_[second][sample - 1]) {
            continue;
        }
        const std::pair now{coarse(first, sample), coarse(second, sample)};
        if (sample == 0 || now != last) {
            sight(key_of(Aspect::pair, {pair, exponents_[first], exponents_[second], now.first, now.second}),
                  record, sample);
        }
        last = now;
    }
}

void Novelty::sight(std::uint64_t key, const std::shared_ptr<Record>& record, std::size_t sample) {
    auto found = index_.find(key);
    if (found == index_.end()) {
        if (behaviours_.size() >= tuning::novelty::most_behaviours) {
            return;
        }
        found = index_.emplace(key, behaviours_.size()).first;
        behaviours_.emplace_back();
        archive_.retain(*record);
    }
    Behaviour& behaviour = behaviours_[found->second];
    if (behaviour.last_seen_in == record->number) {
        return;
    }
    behaviour.last_seen_in = record->number;
    ++behaviour.sightings;
    // A shorter way leaves more time for what comes after.
    if (behaviour.prefix.record.expired() || sample + 1 < behaviour.prefix.samples) {
        behaviour.prefix = {record, sample + 1};
    }
}

std::optional<Prefix> Novelty::rare_prefix(Random& random) {
    std::vector<double> weights;
    if (random.chance(tuning::novelty::extreme_chance)) {
        for (const Extreme& extreme : extremes_) {
            const double reached_late = extreme.prefix.samples > tuning::novelty::initial_samples
                                            ? 1
                                            : tuning::novelty::initial_extreme_weight;
            weights.push_back(extreme.prefix.record.expired()
                                  ? 0
                                  : reached_late / (tuning::novelty::extreme_patience + extreme.staleness));
        }
        if (const auto drawn = try_draw_weighted(weights, random)) {
            Extreme& chosen = extremes_[*drawn];
            ++chosen.staleness;
            return chosen.prefix;
        }
        weights.clear();
    }
    for (const Behaviour& behaviour : behaviours_) {
        const auto familiarity = static_cast<double>(behaviour.sightings + behaviour.departures);
        weights.push_back(behaviour.prefix.record.expired() ? 0 : 1 / (familiarity * familiarity));
    }
    const auto drawn = try_draw_weighted(weights, random);
    if (!drawn) {
        return std::nullopt;
    }
    Behaviour& chosen = behaviours_[*drawn];
    ++chosen.departures;
    return chosen.prefix;
}

}  // namespace atest
