#pragma once

#include <filesystem>

#include "spec/specification.hpp"

namespace atest {

/// Throws InputError, with a rendered diagnostic, at the first fault.
Specification parse_specification(Source source);

Specification read_specification(const std::filesystem::path& path);

}  // namespace atest
