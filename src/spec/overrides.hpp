#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "spec/specification.hpp"

namespace atest {

/// The options that change a specification, as the user typed them.
struct SpecOverrides {
    std::optional<std::string> period;      ///< --period T, in seconds unless a unit is given
    std::optional<std::string> horizon;     ///< --horizon T
    std::vector<std::string> ranges;        ///< --range NAME=LO:HI
    std::vector<std::string> requirements;  ///< --requirement NAME: only these are kept
    std::vector<std::string> settings;      ///< --set NAME=VALUE
    /// See ParseOptions.
    std::function<std::optional<double>()> fallback_period;
};

struct LoadedSpecification {
    Specification spec;
    /// The settings that name neither a parameter nor a constant of the specification, with their values as
    /// typed.
    std::vector<std::pair<std::string, std::string>> model_settings;
    /// The ranges of names that the specification does not have.
    std::map<std::string, Range> model_ranges;
};

/// A setting replaces a constant, or narrows the range of a parameter to its one value. Throws InputError.
LoadedSpecification load_specification(const std::filesystem::path& path, const SpecOverrides& overrides);

/// The same where no model could take the names that the specification lacks, so that these are errors.
Specification load_without_model(const std::filesystem::path& path, const SpecOverrides& overrides);

}  // namespace atest
