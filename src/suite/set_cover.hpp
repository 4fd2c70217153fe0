#pragma once

#include <span>
#include <vector>

#include "coverage/observation.hpp"

namespace atest {

/// How many of the chosen tests meet each goal.
class Multiplicity {
public:
    explicit Multiplicity(std::size_t goals) : counts_(goals) {}

    void add(std::span<const Hit> hits);
    void remove(std::span<const Hit> hits);
    /// The hits on goals that only one test meets.
    std::vector<Hit> sole(std::span<const Hit> hits) const;
    std::size_t unmet(std::span<const Hit> hits) const;

private:
    std::vector<std::uint32_t> counts_;
};

/// Chooses candidates until every goal that one of them meets is in `chosen`, and adds them to it: the one
/// with the most new goals first, and then without those that later ones made redundant.
std::vector<std::size_t> choose_cover(const std::vector<std::span<const Hit>>& candidates,
                                      Multiplicity& chosen);

}  // namespace atest
