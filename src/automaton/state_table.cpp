#include "automaton/state_table.hpp"

#include <algorithm>

namespace atest::construction {

State StateTable::operator[](StateId id) const {
    const std::size_t index = index_of(id);
    return {residues_[index], {runs_.data() + first_runs_[index], runs_.data() + first_runs_[index + 1]}};
}

std::uint32_t& StateTable::slot_of(const State& state) {
    std::uint64_t hash = mix_hash(0, index_of(state.residue));
    for (const Run& run : state.memory) {
        hash = mix_hash(mix_hash(hash, std::uint64_t{run.gate} << 32U | run.first_cell), index_of(run.value));
    }
    for (;; ++hash) {
        std::uint32_t& slot = slots_[hash & (slots_.size() - 1)];
        if (slot == 0 || (residues_[slot - 1] == state.residue &&
                          std::ranges::equal((*this)[id_at<StateId>(slot - 1)].memory, state.memory))) {
            return slot;
        }
    }
}

StateId StateTable::intern(const State& state) {
    if (2 * size() >= slots_.size()) {
        slots_.assign(std::max<std::size_t>(16, 2 * slots_.size()), 0);
        for (std::uint32_t index = 0; index < size(); ++index) {
            slot_of((*this)[id_at<StateId>(index)]) = index + 1;
        }
    }
    std::uint32_t& slot = slot_of(state);
    if (slot == 0) {
        residues_.push_back(state.residue);
        runs_.insert(runs_.end(), state.memory.begin(), state.memory.end());
        first_runs_.push_back(runs_.size());
        slot = static_cast<std::uint32_t>(size());
    }
    return id_at<StateId>(slot - 1);
}

}  // namespace atest::construction
