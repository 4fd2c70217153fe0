#include "trace/csv_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <tuple>

#include "spec/time.hpp"
#include "support/text.hpp"

namespace atest {
namespace {

struct Title {
    std::string_view name;
    std::string_view unit;
};

/// "speed [m/s]" or "time(s)". The index of "x[1]" is no unit.
Title split_unit(std::string_view title) {
    const std::size_t open = title.find_last_of("([");
    if (open == std::string_view::npos || open == 0 || !(title.ends_with(')') || title.ends_with(']'))) {
        return {title, {}};
    }
    const std::string_view unit = trimmed(title.substr(open + 1, title.size() - open - 2));
    if (unit.find_first_not_of("0123456789, ") == std::string_view::npos) {
        return {title, {}};
    }
    return {trimmed(title.substr(0, open)), unit};
}

std::string loosely(std::string_view name) {
    std::string result = lowercase(name);
    std::ranges::replace(result, ' ', '_');
    return result;
}

/// The unit of a title that names the time, which may be empty.
std::optional<std::string_view> time_unit(std::string_view text) {
    Title title = split_unit(text);
    if (const std::size_t cut = text.find_last_of("_/ ");
        title.unit.empty() && cut != std::string_view::npos && units_per_second(text.substr(cut + 1))) {
        title = {trimmed(text.substr(0, cut)), text.substr(cut + 1)};
    }
    // A capital T is more often a temperature.
    const std::string name = lowercase(title.name);
    return name == "time" || name == "timestamp" || title.name == "t" ? std::optional(title.unit)
                                                                      : std::nullopt;
}

bool mostly_numbers(std::span<const std::string> cells) {
    const auto numbers = std::ranges::count_if(cells, [](std::string cell) {
        std::ranges::replace(cell, ',', '.');
        return parse_number(cell) || lowercase(cell) == "true" || lowercase(cell) == "false";
    });
    return numbers > 0 && 2 * numbers >= std::ssize(cells);
}

}  // namespace

CsvHeader::CsvHeader(const CsvRows& rows, std::span<const std::string> names,
                     std::optional<std::string> time_name)
    : rows_(rows), names_(names.begin(), names.end()), time_name_(std::move(time_name)) {
    std::ranges::sort(names_);
    // Names found, whether by a real separator, and titles. A later line wins a tie only if no data lie
    // between.
    using Fit = std::tuple<std::size_t, bool, std::size_t>;
    std::optional<Fit> best;
    std::pair<std::size_t, char> chosen;
    for (std::size_t line = 1; line <= rows.first_lines().size(); ++line) {
        if (best && std::get<0>(*best) >= std::max<std::size_t>(names.size(), 1)) {
            read_titles(line, chosen.second);
            if (mostly_numbers(titles_)) {
                break;
            }
        }
        for (const char separator : {',', ';', '\t', '|', ' '}) {
            read_titles(line, separator);
            const auto found = std::ranges::count_if(
                names, [&](const std::string& name) { return !columns_like(name).empty(); });
            const Fit fit{static_cast<std::size_t>(found) + (time_columns().empty() ? 0 : 1),
                          separator != ' ', titles_.size()};
            const bool has_names = std::get<0>(fit) > 0;
            if (!titles_.empty() && (!best || (fit > *best && (has_names || line == chosen.first)))) {
                best = fit;
                chosen = {line, separator};
            }
        }
    }
    if (!best) {
        rows.fail(1, "the file is empty", "expected a line of signal names, then one line for each sample");
    }
    read_titles(chosen.first, chosen.second);
    read_unit_row();
}

/// A row of units right below the header shows by its unit of time.
void CsvHeader::read_unit_row() {
    const std::vector<std::size_t> time = time_columns();
    CsvCells row;
    if (time.empty() || line_ == rows_.first_lines().size() ||
        !row.split(rows_.first_lines()[line_], separator_) || time.front() >= row.cells().size()) {
        return;
    }
    std::string unit(row.cells()[time.front()]);
    std::erase_if(unit, [](char c) { return c == '(' || c == ')' || c == '[' || c == ']'; });
    if (units_per_second(unit)) {
        unit_below_ = unit;
    }
}

void CsvHeader::read_titles(std::size_t line, char separator) {
    std::string_view text = rows_.first_lines()[line - 1];
    if (text.starts_with("# ")) {  // as NumPy writes a header
        text.remove_prefix(2);
    }
    CsvCells cells;
    cells.split(text, separator);
    line_ = line;
    separator_ = separator;
    titles_.assign(cells.cells().begin(), cells.cells().end());
    while (!titles_.empty() && titles_.back().empty()) {
        titles_.pop_back();
    }
    loose_titles_.resize(titles_.size());
    std::ranges::transform(titles_, loose_titles_.begin(),
                           [](const std::string& title) { return loosely(split_unit(title).name); });
}

bool CsvHeader::is_signal(const std::string& title) const {
    return std::ranges::binary_search(names_, title);
}

std::vector<std::size_t> CsvHeader::columns_like(const std::string& name) const {
    const std::string loose = loosely(name);
    std::vector<std::size_t> exact;
    std::vector<std::size_t> alike;
    for (std::size_t column = 0; column < titles_.size(); ++column) {
        if (titles_[column] == name) {
            exact.push_back(column);
        } else if (loose_titles_[column] == loose) {
            // Spelt like another signal or like the time, it is that.
            const std::string bare(split_unit(titles_[column]).name);
            if (bare == name || (!is_signal(bare) && bare != "t")) {
                alike.push_back(column);
            }
        }
    }
    return exact.empty() ? alike : exact;
}

std::vector<std::size_t> CsvHeader::time_columns() const {
    if (time_name_) {
        return *time_name_ == "none" ? std::vector<std::size_t>{} : columns_like(*time_name_);
    }
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < titles_.size(); ++column) {
        if (time_unit(titles_[column]) && !is_signal(titles_[column])) {
            columns.push_back(column);
        }
    }
    const auto plain = [&](std::size_t column) { return loose_titles_[column] == "time"; };
    if (std::ranges::any_of(columns, plain)) {
        std::erase_if(columns, std::not_fn(plain));
    }
    return columns;
}

std::optional<std::size_t> CsvHeader::only_one(const std::vector<std::size_t>& columns,
                                               std::string_view what) const {
    if (columns.size() > 1) {
        rows_.fail(
            line_,
            fmt::format("{} is repeated: column {} is {} and column {} is {}", what, columns[0] + 1,
                        in_quotes(titles_[columns[0]]), columns[1] + 1, in_quotes(titles_[columns[1]])),
            "remove or rename one of them");
    }
    return columns.empty() ? std::nullopt : std::optional(columns.front());
}

std::optional<std::size_t> CsvHeader::column_of(const std::string& name) const {
    return only_one(columns_like(name), "the signal " + in_quotes(name));
}

std::optional<TimeColumn> CsvHeader::time_column() const {
    const auto column = only_one(time_columns(), "the time");
    if (!column) {
        if (time_name_ && *time_name_ != "none") {
            fail_as_missing(*time_name_);
        }
        return std::nullopt;
    }
    const std::string& title = titles_[*column];
    const std::string unit =
        lowercase(unit_below_ ? *unit_below_ : time_unit(title).value_or(split_unit(title).unit));
    const auto per_second = unit.empty() || unit.starts_with("sec") ? 1 : units_per_second(unit);
    if (!per_second) {
        rows_.fail(line_, fmt::format("unknown unit of time in {}", in_quotes(title)),
                   "the units are s, ms, us and ns");
    }
    return TimeColumn{*column, *per_second};
}

void CsvHeader::fail_as_missing(const std::string& name) const {
    if (mostly_numbers(titles_)) {
        rows_.fail(line_, fmt::format("expected a line of signal names, with {}, above the numbers",
                                      in_quotes(name)));
    }
    std::vector<std::string> shown(titles_.size());
    std::ranges::transform(titles_, shown.begin(), in_quotes);
    rows_.fail(line_,
               fmt::format("there is no column {}; the columns are {}", in_quotes(name), name_list(shown)),
               suggestion(name, titles_));
}

}  // namespace atest
