#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace atest {

/// The shortest text that reads back as the same number: "0.1", "3", "1e-09", "-inf".
std::string number_text(double value);

/// To three digits, for a reader: "0.123", "1230".
std::string rounded_text(double value);

/// The number that the whole text spells, which may be "inf" or "nan". Independent of the locale.
std::optional<double> parse_number(std::string_view text);

/// Without blanks at either end, non-breaking ones included.
std::string_view trimmed(std::string_view text);

/// Changes ASCII letters only.
std::string lowercase(std::string_view text);

/// In single quotes and fit for one line of a message: cut if long, without control characters.
std::string in_quotes(std::string_view text);

/// "a, b, c". A long list is cut and says how many more there are.
std::string name_list(std::span<const std::string> names);

/// The candidate that the name most likely misspells, if any is close.
std::optional<std::string> closest_name(std::string_view name, std::span<const std::string> candidates);

/// "did you mean 'speed'?", or nothing.
std::string suggestion(std::string_view name, std::span<const std::string> candidates);

/// Whether this byte of UTF-8 goes on with a character rather than starting one.
constexpr bool continues_character(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

}  // namespace atest
