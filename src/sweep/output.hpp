#pragma once

#include <filesystem>

#include "sweep/sweep.hpp"

namespace atest::sweep {

/// A shard is one file, "shard-2-of-8.json", so that all can share a folder. A whole sweep is sweep.json,
/// sweep.csv, runs.csv and sweep.html.
void write_sweep(const std::filesystem::path& folder, const Sweep& sweep);

/// The shard files in a folder, in the order of their names.
std::vector<std::filesystem::path> shards_in(const std::filesystem::path& folder);

/// For the terminal: the medians, and what was written.
std::string sweep_summary(const std::filesystem::path& folder, const Sweep& sweep);

}  // namespace atest::sweep
