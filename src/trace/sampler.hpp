#pragma once

#include <span>
#include <vector>

#include "trace/csv.hpp"

namespace atest {

/// Whether a time lies on the given multiple of the period, but for jitter in its last digits.
bool on_grid(double time, double start, double period, std::size_t sample);

/// Turns the rows of a file into equally spaced samples. Throws InputError.
class Sampler {
public:
    /// Each row has one value for each signal.
    Sampler(const CsvRows& rows, const Specification& spec, Resampling resampling);

    void add(std::span<const double> values);
    void add(double time, std::span<const double> values);

    Recording finish();

private:
    void resample(double time, std::span<const double> values);
    void require_on_grid(double time) const;

    const CsvRows& rows_;
    const Specification& spec_;
    Resampling resampling_;
    std::vector<std::vector<double>> columns_;
    std::size_t length_ = 0;
    double start_ = 0;
    double last_time_ = 0;
    std::vector<double> last_values_;
};

}  // namespace atest
