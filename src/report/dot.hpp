#pragma once

#include <string>

#include "report/inspection.hpp"

namespace atest {

/// One Graphviz graph for each requirement: its automaton or, where there is a target, its strategy.
///
/// A location's outline shows its kind: rounded if it holds, doubled if satisfied, square if pending, and an
/// octagon if violated. As in the paper, cooperative locations are bold and targets dashed.
std::string inspection_dot(const Inspection& inspection);

}  // namespace atest
