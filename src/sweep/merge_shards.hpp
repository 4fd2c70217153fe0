#pragma once

#include <filesystem>

#include "sweep/sweep.hpp"

namespace atest::sweep {

enum class Gaps { refuse, allow };

/// The sweep that the shards were cut from. Throws InputError if they do not belong together, if one is
/// repeated, or if some are missing or unfinished and that is not allowed. There must be a path.
Sweep merge_shards(const std::vector<std::filesystem::path>& paths, Gaps gaps);

}  // namespace atest::sweep
