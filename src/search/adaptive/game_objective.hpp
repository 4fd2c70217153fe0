#pragma once

#include <memory>

#include "search/adaptive/frontier.hpp"
#include "search/adaptive/objective.hpp"
#include "search/adaptive/scales.hpp"

namespace atest {

/// The distance to taking a transition: the best rank that a trace attains in the game for it, plus the
/// distance to a guard that leads on from there. Plans also earn credit for every other open goal that they
/// meet.
std::unique_ptr<Objective> make_game_objective(Goals& goals, Frontier& frontier,
                                               const TransitionTarget& target, std::size_t length,
                                               Scales& scales);

}  // namespace atest
