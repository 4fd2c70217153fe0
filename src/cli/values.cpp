#include "cli/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>

#include "support/error.hpp"

namespace atest::cli {
namespace {

template <class Number>
std::optional<Number> whole_text_as(std::string_view text) {
    if (text.starts_with('+')) {
        text.remove_prefix(1);
    }
    Number number{};
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, number);
    return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

}  // namespace

std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most) {
    const auto count = whole_text_as<std::uint64_t>(text);
    if (count && *count >= least && *count <= most) {
        return *count;
    }
    const auto allowed =
        most == UINT64_MAX ? fmt::format("of at least {}", least) : fmt::format("from {} to {}", least, most);
    throw InputError(fmt::format("expected a whole number {}, got '{}'", allowed, text));
}

double parse_real(std::string_view text) {
    const auto number = whole_text_as<double>(text);
    if (!number || !std::isfinite(*number)) {
        throw InputError(fmt::format("expected a number, got '{}'", text));
    }
    return *number;
}

double parse_seconds(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, double>, 6> units{
        {{"", 1}, {"s", 1}, {"ms", 1e-3}, {"m", 60}, {"min", 60}, {"h", 3600}}};
    const std::size_t digits = text.find_last_of("0123456789.") + 1;
    const auto number = whole_text_as<double>(text.substr(0, digits));
    const auto unit = text.substr(std::min(text.find_first_not_of(' ', digits), text.size()));
    for (const auto& [name, seconds] : units) {
        if (number && *number > 0 && name == unit) {
            return *number * seconds;
        }
    }
    throw InputError(fmt::format("expected a positive time such as 90, 500ms, 5min or 2h, got '{}'", text));
}

std::size_t parse_choice(std::string_view text, const std::vector<std::string_view>& names) {
    const auto found = std::find(names.begin(), names.end(), text);
    if (found == names.end()) {
        throw InputError(fmt::format("expected one of {}, got '{}'", fmt::join(names, ", "), text));
    }
    return static_cast<std::size_t>(found - names.begin());
}

std::pair<std::string, std::string> parse_assignment(std::string_view text, std::string_view form) {
    const auto equals = text.rfind('=');
    if (equals == std::string_view::npos || equals == 0 || equals + 1 == text.size()) {
        throw InputError(fmt::format("expected {}, got '{}'", form, text));
    }
    return {std::string(text.substr(0, equals)), std::string(text.substr(equals + 1))};
}

}  // namespace atest::cli
