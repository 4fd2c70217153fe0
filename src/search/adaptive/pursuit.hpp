#pragma once

#include <memory>

#include "search/adaptive/archive.hpp"
#include "search/adaptive/objective.hpp"

namespace atest {

/// One attempt at one objective: the best simulations so far, and how much longer it is worth going on.
class Pursuit {
public:
    struct Lead {
        std::weak_ptr<Record> record;
        Assessment assessment;
    };

    /// An `isolated` pursuit learns only from its own candidates, so that it can settle in another valley.
    Pursuit(std::unique_ptr<Objective> objective, double patience, bool isolated);

    Objective& objective() { return *objective_; }

    /// Returns the share of the best cost that the record saves.
    double consider(const std::shared_ptr<Record>& record);
    /// Considers the latest records that other pursuits have made.
    void catch_up(const Archive& archive);

    /// Mostly the best. Null if there is none.
    const Lead* pick_lead(Random& random);
    std::span<const Lead> leads() const { return leads_; }

    /// Tells what a candidate of this pursuit gained, from 0 to 1.
    void charge(double reward);
    double staleness() const { return staleness_; }
    bool exhausted() const { return staleness_ >= patience_; }

    /// How far from a lead the surrogate is trusted. It grows with success and shrinks with failure.
    double radius() const { return radius_; }
    void adjust_radius(bool success, double distance);

private:
    std::unique_ptr<Objective> objective_;
    double patience_;
    bool isolated_;
    std::vector<Lead> leads_;  ///< best first
    std::size_t newest_seen_ = 0;
    double staleness_ = 0;
    double radius_ = 1;
};

}  // namespace atest
