#pragma once

#include <string>

#include "automaton/progression.hpp"

namespace atest::construction {

/// What is due in a state, and what it remembers: "c >= 4 due within 1 sample; a < 4 seen just now".
std::string describe_state(const Specification& spec, const Circuit& circuit, const Progression& progression,
                           StateId state);

}  // namespace atest::construction
