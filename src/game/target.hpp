#pragma once

#include <string_view>

#include "game/game.hpp"

namespace atest {

/// To reach a violated location.
Game game_for_violation(const Automaton& automaton);

/// For "violated", a location ("s3"), a transition ("s3-s4") or a case, counted from 1 ("s3-s4.1"). Throws
/// InputError if the automaton has no such thing.
Game game_for_target(const Automaton& automaton, std::string_view target);

}  // namespace atest
