#pragma once

#include <optional>
#include <span>

#include "trace/csv_rows.hpp"

namespace atest {

struct TimeColumn {
    std::size_t column = 0;
    double per_second = 1;  ///< of the unit in its title
};

/// The line that names the columns.
class CsvHeader {
public:
    /// Of the lines above the data, and of the separators, those that show most of the names.
    /// `time_name` is the time column's, if the user gave one.
    CsvHeader(const CsvRows& rows, std::span<const std::string> names, std::optional<std::string> time_name);

    std::size_t line() const { return line_; }  ///< counted from 1
    /// The number of lines before the samples.
    std::size_t height() const { return line_ + (unit_below_ ? 1 : 0); }
    char separator() const { return separator_; }
    /// Without empty ones at the end.
    const std::vector<std::string>& titles() const { return titles_; }

    /// A title may differ from the name in case, in blanks for underscores and by a unit: "Air Speed (m/s)".
    /// Throws InputError if two columns fit equally well.
    std::optional<std::size_t> column_of(const std::string& name) const;
    std::optional<TimeColumn> time_column() const;

    [[noreturn]] void fail_as_missing(const std::string& name) const;

private:
    void read_titles(std::size_t line, char separator);
    void read_unit_row();
    std::vector<std::size_t> columns_like(const std::string& name) const;
    std::vector<std::size_t> time_columns() const;
    std::optional<std::size_t> only_one(const std::vector<std::size_t>& columns, std::string_view what) const;
    bool is_signal(const std::string& title) const;

    const CsvRows& rows_;
    std::vector<std::string> names_;  ///< sorted
    std::optional<std::string> time_name_;
    std::size_t line_ = 0;
    char separator_ = ',';
    std::vector<std::string> titles_;
    std::vector<std::string> loose_titles_;
    std::optional<std::string> unit_below_;  ///< of the time, in a row of units
};

}  // namespace atest
