#pragma once

#include <filesystem>
#include <functional>

#include "spec/specification.hpp"

namespace atest {

/// What must be known before time bounds can be turned into samples.
struct ParseOptions {
    std::optional<double> period;  ///< in seconds; replaces the file's
    /// Asked if there is no other period and the file is in Breach's dialect, which cannot state one.
    std::function<std::optional<double>()> fallback_period;
    /// Values that replace those of constants. Other names are ignored.
    std::map<std::string, double> constants;
    /// Told each name of `constants` that the file has a use for.
    std::function<void(const std::string&)> on_constant_used;
};

/// Throws InputError, with a rendered diagnostic, at the first fault.
Specification parse_specification(Source source, const ParseOptions& options = {});

Specification read_specification(const std::filesystem::path& path, const ParseOptions& options = {});

}  // namespace atest
