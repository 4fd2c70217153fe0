#include "trace/csv.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "spec/queries.hpp"
#include "support/text.hpp"
#include "trace/csv_numbers.hpp"
#include "trace/sampler.hpp"

namespace atest {
namespace {

/// Empty for a parameter that has only one value, and so needs no column.
std::optional<std::size_t> column_for(const Signal& signal, const CsvHeader& header) {
    const auto column = header.column_of(signal.name);
    if (!column && !(signal.role == Role::parameter && signal.range && signal.range->width() == 0)) {
        header.fail_as_missing(signal.name);
    }
    return column;
}

/// A cell too many or too few may have shifted the others.
void require_full_row(const CsvRows& rows, const CsvHeader& header) {
    const std::size_t expected = header.titles().size();
    std::size_t count = rows.cells().size();
    while (count > expected && rows.cells()[count - 1].empty()) {
        --count;
    }
    if (count != expected) {
        rows.fail(rows.line(),
                  fmt::format("the row has {} cell{}, but the header on line {} has {}", count,
                              count == 1 ? "" : "s", header.line(), expected),
                  count > expected && header.separator() == ','
                      ? "numbers with a decimal comma need quotes, or semicolons between them"
                      : "");
    }
}

std::optional<double> roundest_period(std::span<const double> times) {
    const double mean = (times.back() - times.front()) / static_cast<double>(times.size() - 1);
    for (int digits = 1; digits <= 15; ++digits) {
        const double period = parse_number(fmt::format("{:.{}g}", mean, digits)).value_or(0);
        std::size_t sample = 0;
        if (period > 0 && std::ranges::all_of(times, [&](double time) {
                return on_grid(time, times.front(), period, sample++);
            })) {
            return period;
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<double> CsvTrace::period() const {
    const CsvHeader header(rows_, {}, options_.time_column);
    const auto time = header.time_column();
    CsvNumbers numbers(rows_, header);
    CsvCells row;
    std::vector<double> times;
    for (std::size_t line = header.height(); time && line < rows_.first_lines().size(); ++line) {
        const std::string& text = rows_.first_lines()[line];
        if (row.split(text, header.separator()) && row.cells().size() >= header.titles().size() &&
            !row.all_empty() && !is_csv_comment(text)) {
            times.push_back(numbers.read(row.cells()[time->column], line + 1, time->column) /
                            time->per_second);
        }
    }
    if (times.size() < 2) {
        return std::nullopt;
    }
    const auto period = roundest_period(times);
    if (!period) {
        rows_.fail(header.line(), "the times are not evenly spaced, and the specification states no period",
                   "choose one with --period, and add --resample hold or --resample linear");
    }
    return period;
}

Recording CsvTrace::read(const Specification& spec) {
    const CsvHeader header(rows_, signal_names(spec), options_.time_column);
    std::vector<std::optional<std::size_t>> columns(spec.signals.size());
    std::ranges::transform(spec.signals, columns.begin(),
                           [&](const Signal& signal) { return column_for(signal, header); });
    const auto time = header.time_column();
    if (!time && options_.resampling != Resampling::none) {
        rows_.fail(header.line(), "resampling needs a time column", "name it with --time-column");
    }

    CsvNumbers numbers(rows_, header);
    const auto number_in = [&](std::size_t column) {
        return numbers.read(rows_.cells()[column], rows_.line(), column);
    };
    Sampler sampler(rows_, spec, options_.resampling);
    std::vector<double> values(columns.size());
    for (rows_.start_at(header.height(), header.separator()); rows_.next();) {
        require_full_row(rows_, header);
        for (std::size_t index = 0; index < columns.size(); ++index) {
            const Signal& signal = spec.signals[index];
            const double value = values[index] =
                columns[index] ? number_in(*columns[index]) : signal.range->low;
            if (signal.type == ValueType::boolean && value != 0 && value != 1) {
                rows_.fail(rows_.line(), fmt::format("expected 0, 1, true or false for the bool {}, got {}",
                                                     in_quotes(signal.name), value));
            }
        }
        if (time) {
            sampler.add(number_in(time->column) / time->per_second, values);
        } else {
            sampler.add(values);
        }
    }
    numbers.finish();
    Recording recording = sampler.finish();
    if (recording.trace.length() == 0) {
        rows_.fail(header.line(), "there are no samples below the header");
    }
    if (header.titles().size() == 1 && rows_.first_gap()) {
        recording.warning = fmt::format(
            "{}:{}: warning: this empty line is skipped; if it is a missing value, the later samples come "
            "too early",
            rows_.file_name(), *rows_.first_gap());
    }
    return recording;
}

}  // namespace atest
