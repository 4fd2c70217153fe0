#pragma once

#include <fmt/format.h>

#include <optional>
#include <pugixml.hpp>
#include <string_view>

#include "model/fmi/description.hpp"
#include "support/text.hpp"

/// Shared by the two files that read modelDescription.xml.
namespace atest {

[[noreturn]] inline void bad_description(std::string_view cause) {
    throw UnusableModel(fmt::format("modelDescription.xml: {}", cause));
}

/// A number, or a Boolean as 0 or 1.
inline double xml_number(std::string_view text, std::string_view attribute) {
    text = trimmed(text);
    const std::optional<double> number = text == "true" ? 1 : text == "false" ? 0 : parse_number(text);
    if (!number) {
        bad_description(fmt::format("'{}' must be a number, not {}", attribute, in_quotes(text)));
    }
    return *number;
}

inline std::optional<double> optional_number(pugi::xml_attribute attribute) {
    return attribute ? std::optional(xml_number(attribute.value(), attribute.name())) : std::nullopt;
}

/// Fills in the variables, their signals and their elements.
void read_fmu_variables(pugi::xml_node root, FmuDescription& description);

}  // namespace atest
