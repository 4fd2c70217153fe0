#include "trace/sampler.hpp"

#include <fmt/format.h>

#include <cmath>

#include "spec/time.hpp"

namespace atest {
namespace {

/// A few rows far apart must not fill the memory.
constexpr double most_resampled_values = 1e8;

}  // namespace

bool on_grid(double time, double start, double period, std::size_t sample) {
    constexpr double jitter = 0.01;
    return std::abs(time - start - static_cast<double>(sample) * period) <= jitter * period;
}

Sampler::Sampler(const CsvRows& rows, const Specification& spec, Resampling resampling)
    : rows_(rows),
      spec_(spec),

      resampling_(resampling),
      columns_(spec.signals.size()) {}

void Sampler::add(std::span<const double> values) {
    for (std::size_t index = 0; index < columns_.size(); ++index) {
        columns_[index].push_back(values[index]);
    }
    ++length_;
}

void Sampler::add(double time, std::span<const double> values) {
    if (!std::isfinite(time)) {
        rows_.fail(rows_.line(), "the time is not finite");
    }
    if (length_ == 0) {
        start_ = last_time_ = time;
    }
    if (time < last_time_) {
        rows_.fail(
            rows_.line(),
            fmt::format("the time goes back from {} s to {} s", seconds_text(last_time_), seconds_text(time)),
            "sort the rows, or put each run in a file of its own");
    }
    if (resampling_ == Resampling::none) {
        require_on_grid(time);
        add(values);
    } else {
        resample(time, values);
    }
    last_time_ = time;
}

void Sampler::require_on_grid(double time) const {
    if (!on_grid(time, start_, spec_.period, length_)) {
        rows_.fail(rows_.line(),
                   fmt::format("the time is {} s, but at a period of {} s this sample belongs at {} s",
                               seconds_text(time), seconds_text(spec_.period),
                               seconds_text(start_ + static_cast<double>(length_) * spec_.period)),
                   "set the period in the specification or with --period, or use --resample hold or "
                   "--resample linear");
    }
}

/// Adds the samples up to this row. Of several rows at one sample's time, as around an event, the last
/// counts.
void Sampler::resample(double time, std::span<const double> values) {
    const double period = spec_.period;
    if ((time - start_) / period * static_cast<double>(columns_.size() + 2) > most_resampled_values) {
        rows_.fail(rows_.line(),
                   fmt::format("resampling {} s at a period of {} s passes the limit of {:.0f} values",
                               seconds_text(time - start_), seconds_text(period), most_resampled_values),
                   "check the unit of the time column, or use a longer period");
    }
    if (length_ > 0 && on_grid(time, start_, period, length_ - 1)) {
        for (std::vector<double>& column : columns_) {
            column.pop_back();
        }
        --length_;
    }
    std::vector<double> between = last_values_;
    while (!on_grid(time, start_, period, length_) && static_cast<double>(length_) * period < time - start_) {
        const double share =
            (static_cast<double>(length_) * period - (last_time_ - start_)) / (time - last_time_);
        for (std::size_t index = 0; index < columns_.size() && resampling_ == Resampling::linear; ++index) {
            if (spec_.signals[index].type == ValueType::real &&
                std::isfinite(values[index] - last_values_[index])) {
                between[index] = std::lerp(last_values_[index], values[index], share);
            }
        }
        add(between);
    }
    if (on_grid(time, start_, period, length_)) {
        add(values);
    }
    last_values_.assign(values.begin(), values.end());
}

Recording Sampler::finish() {
    for (std::vector<double>& column : columns_) {
        column.shrink_to_fit();
    }
    return {Trace(std::move(columns_), length_), start_};
}

}  // namespace atest
