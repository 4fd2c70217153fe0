#pragma once

#include <span>

#include "automaton/diagram.hpp"

namespace atest::construction {

enum class StateId : std::uint32_t {};

/// Part of what a `since` gate remembers. Cell i of `p since[a,b] q` is the value that `p since[i-(b-a),i] q`
/// had at the last sample. Cells are stored in runs: `value` holds from `first_cell` up to the gate's next
/// run, and cells before the first run are false. A value that looks ahead is a function of the samples to
/// come.
struct Run {
    std::uint32_t gate = 0;
    std::uint32_t first_cell = 0;
    Diagram value{};

    bool operator==(const Run&) const = default;
};

/// What a trace so far leaves behind.
struct State {
    Diagram residue{};            ///< what the rest of the trace must do
    std::span<const Run> memory;  ///< by gate and cell
};

/// Numbers distinct states in the order of their arrival.
class StateTable {
public:
    StateId intern(const State& state);

    /// Valid until the next state is added.
    State operator[](StateId id) const;
    std::size_t size() const { return residues_.size(); }

private:
    std::uint32_t& slot_of(const State& state);

    std::vector<Diagram> residues_;
    std::vector<std::size_t> first_runs_{0};
    std::vector<Run> runs_;
    std::vector<std::uint32_t> slots_;  ///< open addressing; a state's number plus one
};

}  // namespace atest::construction
