#include "suite/set_cover.hpp"

#include <algorithm>
#include <queue>

namespace atest {

void Multiplicity::add(std::span<const Hit> hits) {
    for (const Hit& hit : hits) {
        ++counts_[index_of(hit.goal)];
    }
}

void Multiplicity::remove(std::span<const Hit> hits) {
    for (const Hit& hit : hits) {
        --counts_[index_of(hit.goal)];
    }
}

std::vector<Hit> Multiplicity::sole(std::span<const Hit> hits) const {
    std::vector<Hit> found;
    std::ranges::copy_if(hits, std::back_inserter(found),
                         [&](const Hit& hit) { return counts_[index_of(hit.goal)] == 1; });
    return found;
}

std::size_t Multiplicity::unmet(std::span<const Hit> hits) const {
    return std::ranges::count_if(hits, [&](const Hit& hit) { return counts_[index_of(hit.goal)] == 0; });
}

std::vector<std::size_t> choose_cover(const std::vector<std::span<const Hit>>& candidates,
                                      Multiplicity& chosen) {
    // Gains only fall, so one that is still right when it comes to the top is the greatest.
    std::priority_queue<std::pair<std::size_t, std::size_t>> gains;
    for (std::size_t index = 0; index < candidates.size(); ++index) {
        gains.emplace(candidates[index].size(), index);
    }
    std::vector<std::size_t> cover;
    while (!gains.empty() && gains.top().first > 0) {
        const auto [expected, index] = gains.top();
        gains.pop();
        if (const std::size_t gain = chosen.unmet(candidates[index]); gain < expected) {
            gains.emplace(gain, index);
        } else {
            cover.push_back(index);
            chosen.add(candidates[index]);
        }
    }
    std::vector<std::size_t> needed;
    for (const std::size_t index : cover) {
        if (chosen.sole(candidates[index]).empty()) {
            chosen.remove(candidates[index]);
        } else {
            needed.push_back(index);
        }
    }
    return needed;
}

}  // namespace atest
