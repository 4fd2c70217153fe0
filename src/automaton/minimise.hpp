#pragma once

#include "automaton/state_graph.hpp"

namespace atest::construction {

/// For each state, the number of its class: states are equivalent if every continuation leads them to the
/// same kind. Classes are numbered in the order of their first states.
std::vector<std::uint32_t> equivalence_classes(const StateGraph& graph, Diagrams& diagrams);

}  // namespace atest::construction
