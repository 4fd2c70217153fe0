#pragma once

#include <filesystem>

#include "sweep/sweep.hpp"

/// The readers throw InputError if a file is damaged, is of another kind, or has a newer format.
namespace atest::sweep {

/// With a "summary" of medians and spread, which readers work out anew.
std::string sweep_json(const Sweep& sweep);
Sweep read_sweep(const std::filesystem::path& path);
bool holds_sweep(const std::filesystem::path& path);

std::string run_json(const Run& run);
Run read_run(const std::filesystem::path& path);

}  // namespace atest::sweep
