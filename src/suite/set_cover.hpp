#pragma once

#include <span>
#include <vector>

#include "coverage/observation.hpp"

namespace atest {

/// The goals that one trace meets. A long trace meets tens of thousands, so they are kept as bits.
class GoalSet {
public:
    explicit GoalSet(std::span<const Hit> hits);

    std::size_t size() const { return size_; }
    std::vector<GoalId> members() const;

private:
    struct Word {
        std::size_t index = 0;
        std::uint64_t bits = 0;
    };

    std::vector<Word> words_;  ///< those that are not 0
    std::size_t size_;
};

/// How many of the chosen tests meet each goal.
class Multiplicity {
public:
    explicit Multiplicity(std::size_t goals) : counts_(goals) {}

    std::uint32_t operator[](GoalId goal) const { return counts_[index_of(goal)]; }
    void add(const GoalSet& goals);
    void remove(const GoalSet& goals);
    /// The number of goals in a set that exactly this many tests meet.
    std::size_t count(const GoalSet& goals, std::uint32_t tests) const;

private:
    std::vector<std::uint32_t> counts_;
};

/// Chooses candidates until every goal that one of them meets is in `chosen`, and adds them to it: the one
/// with the most new goals first, and then without those that later ones made redundant.
std::vector<std::size_t> choose_cover(std::span<const GoalSet> candidates, Multiplicity& chosen);

}  // namespace atest
