#pragma once

#include "search/search.hpp"

namespace atest {

/// Independent draws: constant pieces of random length, or a fresh value per sample.
void search_at_random(Campaign& campaign, const SearchOptions& options);

/// Particle swarms over whole input signals, minimising the robustness of one requirement at a time.
void search_by_robustness(Campaign& campaign, const SearchOptions& options);

}  // namespace atest
