#pragma once

#include <optional>
#include <string>

#include "trace/csv_rows.hpp"
#include "trace/trace.hpp"

namespace atest {

enum class Resampling { none, hold, linear };

struct CsvOptions {
    Resampling resampling = Resampling::none;
    /// Found by its name if not given. "none" takes the rows as samples, whatever their times.
    std::optional<std::string> time_column;
};

struct Recording {
    Trace trace;
    double start = 0;  ///< the time of sample 0, in seconds
    std::optional<std::string> warning;
};

/// A trace in a CSV file, read once from start to end, so that it may be a pipe. Throws InputError.
class CsvTrace {
public:
    CsvTrace(TextReader text, CsvOptions options) : rows_(std::move(text)), options_(std::move(options)) {}

    /// The roundest period that fits the first rows. Empty without a time column or a second row.
    std::optional<double> period() const;

    /// Each signal needs a column, except a parameter that has only one value.
    Recording read(const Specification& spec);

private:
    CsvRows rows_;
    CsvOptions options_;
};

}  // namespace atest
