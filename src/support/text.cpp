#include "support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <vector>

namespace atest {
namespace {

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> older(to.size() + 1);
    std::vector<std::size_t> old(to.size() + 1);
    std::vector<std::size_t> row(to.size() + 1);
    for (std::size_t i = 0; i <= from.size(); ++i) {
        for (std::size_t j = 0; j <= to.size(); ++j) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
                row[j] = std::min(row[j], older[j - 2] + 1);
            }
        }
        older.swap(old);
        old.swap(row);
    }
    return old.back();
}

}  // namespace

std::string number_text(double value) {
    return fmt::format("{}", value);
}

std::string rounded_text(double value) {
    return fmt::format("{:g}", parse_number(fmt::format("{:.3g}", value)).value_or(value));
}

std::optional<double> parse_number(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    double value = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error != std::errc{} || stop != end) {
        return std::nullopt;
    }
    return value;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view non_breaking = "\u00A0";
    const auto blank = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; };
    while (!text.empty() && (blank(text.front()) || text.starts_with(non_breaking))) {
        text.remove_prefix(blank(text.front()) ? 1 : non_breaking.size());
    }
    while (!text.empty() && (blank(text.back()) || text.ends_with(non_breaking))) {
        text.remove_suffix(blank(text.back()) ? 1 : non_breaking.size());
    }
    return text;
}

std::string lowercase(std::string_view text) {
    std::string result(text);
    for (char& c : result) {
        if (c >= 'A' && c <= 'Z') {
            c = static_cast<char>(c - 'A' + 'a');
        }
    }
    return result;
}

std::string in_quotes(std::string_view text) {
    constexpr std::size_t longest = 80;
    std::string result = "'";
    for (const char c : text) {
        if (result.size() > longest && !continues_character(c)) {
            result += "...";
            break;
        }
        result += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
    return result + "'";
}

std::string name_list(std::span<const std::string> names) {
    constexpr std::size_t most = 30;
    const auto shown = names.first(std::min(names.size(), most));
    std::string result = fmt::format("{}", fmt::join(shown, ", "));
    if (shown.size() < names.size()) {
        result += fmt::format(" and {} more", names.size() - shown.size());
    }
    return result;
}

std::optional<std::string> closest_name(std::string_view name, std::span<const std::string> candidates) {
    constexpr std::size_t longest = 200;  // the distance takes quadratic time
    const std::string wanted = lowercase(name);
    std::optional<std::string> best;
    std::size_t to_beat = (wanted.size() + 1) / 3 + 1;
    for (const std::string& candidate : candidates) {
        if (std::max(candidate.size(), wanted.size()) > longest) {
            continue;
        }
        if (const std::size_t distance = edit_distance(wanted, lowercase(candidate)); distance < to_beat) {
            to_beat = distance;
            best = candidate;
        }
    }
    return best;
}

std::string suggestion(std::string_view name, std::span<const std::string> candidates) {
    const auto closest = closest_name(name, candidates);
    return closest ? fmt::format("did you mean {}?", in_quotes(*closest)) : "";
}

}  // namespace atest
