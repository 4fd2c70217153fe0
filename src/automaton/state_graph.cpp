#include "automaton/state_graph.hpp"

#include <numeric>

namespace atest::construction {

StateGraph::StateGraph(Progression& progression, std::size_t most_states) {
    for (std::size_t state = 0; state < progression.states().size(); ++state) {
        if (progression.states().size() > most_states) {
            throw OutOfWork();
        }
        const std::span<const Successor> found = progression.successors(id_at<StateId>(state));
        successors_.insert(successors_.end(), found.begin(), found.end());
        first_successor_.push_back(static_cast<std::uint32_t>(successors_.size()));
        kinds_.push_back(progression.kind(id_at<StateId>(state)));
    }
    reverse_edges();
    foresee_violations();
    foresee_satisfaction();
}

void StateGraph::reverse_edges() {
    first_predecessor_.assign(size() + 1, 0);
    for (const Successor& successor : successors_) {
        ++first_predecessor_[index_of(successor.state)];
    }
    std::partial_sum(first_predecessor_.begin(), first_predecessor_.end(), first_predecessor_.begin());
    predecessors_.resize(successors_.size());
    for (std::uint32_t state = 0; state < size(); ++state) {
        for (const Successor& successor : successors(state)) {
            predecessors_[--first_predecessor_[index_of(successor.state)]] = {successor.condition, state};
        }
    }
}

void StateGraph::foresee_violations() {
    std::vector<std::size_t> ways_out(size());
    std::vector<std::size_t> doomed;
    for (std::size_t state = 0; state < size(); ++state) {
        ways_out[state] = successors(state).size();
        if (kinds_[state] == LocationKind::violated) {
            doomed.push_back(state);
        }
    }
    for (std::size_t next = 0; next < doomed.size(); ++next) {
        for (const Predecessor& predecessor : predecessors(doomed[next])) {
            if (--ways_out[predecessor.state] == 0 && kinds_[predecessor.state] == LocationKind::pending) {
                kinds_[predecessor.state] = LocationKind::violated;
                doomed.push_back(predecessor.state);
            }
        }
    }
}

void StateGraph::foresee_satisfaction() {
    std::vector<std::size_t> at_risk;
    for (std::size_t state = 0; state < size(); ++state) {
        if (kinds_[state] == LocationKind::holds) {
            kinds_[state] = LocationKind::satisfied;
        } else if (kinds_[state] != LocationKind::satisfied) {
            at_risk.push_back(state);
        }
    }
    for (std::size_t next = 0; next < at_risk.size(); ++next) {
        for (const Predecessor& predecessor : predecessors(at_risk[next])) {
            if (kinds_[predecessor.state] == LocationKind::satisfied) {
                kinds_[predecessor.state] = LocationKind::holds;
                at_risk.push_back(predecessor.state);
            }
        }
    }
}

}  // namespace atest::construction
