#pragma once

#include "automaton/progression.hpp"

namespace atest::construction {

/// All the states that a progression can reach, before equivalent ones are merged.
class StateGraph {
public:
    struct Predecessor {
        Diagram condition{};
        std::uint32_t state = 0;
    };

    /// Throws OutOfWork if there are more than `most_states`.
    StateGraph(Progression& progression, std::size_t most_states);

    std::size_t size() const { return kinds_.size(); }
    /// With foresight: `satisfied` if every continuation holds, and `violated` if none holds and each is
    /// refuted by its own samples. The second condition keeps the end of a trace from causing a violation.
    LocationKind kind(std::size_t state) const { return kinds_[state]; }

    std::span<const Successor> successors(std::size_t state) const {
        return {successors_.data() + first_successor_[state],
                successors_.data() + first_successor_[state + 1]};
    }
    std::span<const Predecessor> predecessors(std::size_t state) const {
        return {predecessors_.data() + first_predecessor_[state],
                predecessors_.data() + first_predecessor_[state + 1]};
    }

private:
    void reverse_edges();
    void foresee_violations();
    void foresee_satisfaction();

    std::vector<LocationKind> kinds_;
    std::vector<std::uint32_t> first_successor_{0};
    std::vector<Successor> successors_;
    std::vector<std::uint32_t> first_predecessor_;
    std::vector<Predecessor> predecessors_;
};

}  // namespace atest::construction
