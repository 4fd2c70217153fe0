#include "suite/set_cover.hpp"

#include <algorithm>
#include <bit>
#include <queue>

namespace atest {
namespace {

constexpr std::size_t bits_per_word = 64;

}  // namespace

GoalSet::GoalSet(std::span<const Hit> hits) : size_(hits.size()) {
    std::vector<std::uint64_t> all;
    for (const Hit& hit : hits) {
        const std::size_t word = index_of(hit.goal) / bits_per_word;
        all.resize(std::max(all.size(), word + 1));
        all[word] |= std::uint64_t{1} << (index_of(hit.goal) % bits_per_word);
    }
    for (std::size_t word = 0; word < all.size(); ++word) {
        if (all[word] != 0) {
            words_.push_back({word, all[word]});
        }
    }
}

std::vector<GoalId> GoalSet::members() const {
    std::vector<GoalId> goals;
    goals.reserve(size_);
    for (const Word& word : words_) {
        for (std::uint64_t bits = word.bits; bits != 0; bits &= bits - 1) {
            goals.push_back(id_at<GoalId>(word.index * bits_per_word + std::countr_zero(bits)));
        }
    }
    return goals;
}

void Multiplicity::add(const GoalSet& goals) {
    for (const GoalId goal : goals.members()) {
        ++counts_[index_of(goal)];
    }
}

void Multiplicity::remove(const GoalSet& goals) {
    for (const GoalId goal : goals.members()) {
        --counts_[index_of(goal)];
    }
}

std::size_t Multiplicity::count(const GoalSet& goals, std::uint32_t tests) const {
    return std::ranges::count_if(goals.members(), [&](GoalId goal) { return (*this)[goal] == tests; });
}

std::vector<std::size_t> choose_cover(std::span<const GoalSet> candidates, Multiplicity& chosen) {
    // Gains only fall, so one that is still right when it comes to the top is the greatest.
    std::priority_queue<std::pair<std::size_t, std::size_t>> gains;
    for (std::size_t index = 0; index < candidates.size(); ++index) {
        gains.emplace(candidates[index].size(), index);
    }
    std::vector<std::size_t> cover;
    while (!gains.empty() && gains.top().first > 0) {
        const auto [expected, index] = gains.top();
        gains.pop();
        if (const std::size_t gain = chosen.count(candidates[index], 0); gain < expected) {
            gains.emplace(gain, index);
        } else {
            cover.push_back(index);
            chosen.add(candidates[index]);
        }
    }
    std::vector<std::size_t> needed;
    for (const std::size_t index : cover) {
        if (chosen.count(candidates[index], 1) == 0) {
            chosen.remove(candidates[index]);
        } else {
            needed.push_back(index);
        }
    }
    return needed;
}

}  // namespace atest
