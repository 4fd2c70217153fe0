#include "search/adaptive/pursuit.hpp"

#include <algorithm>

#include "search/adaptive/knob.hpp"

namespace atest {
namespace {

constexpr std::size_t most_leads = 4;
constexpr std::size_t records_caught_up = 8;

}  // namespace

Pursuit::Pursuit(std::unique_ptr<Objective> objective, double patience, bool isolated)
    : objective_(std::move(objective)), patience_(patience), isolated_(isolated) {}

double Pursuit::consider(const std::shared_ptr<Record>& record) {
    std::erase_if(leads_, [](const Lead& lead) { return lead.record.expired(); });
    if (std::ranges::any_of(leads_, [&](const Lead& lead) { return lead.record.lock() == record; })) {
        return 0;
    }
    Lead lead{record, {}};
    objective_->assess(record->trace, lead.assessment);
    const double cost = lead.assessment.cost;
    const double best = leads_.empty() ? cost : leads_.front().assessment.cost;
    // Among equals the newest comes first, so that the search drifts across a plateau.
    const auto place =
        std::ranges::lower_bound(leads_, cost, {}, [](const Lead& other) { return other.assessment.cost; });
    leads_.insert(place, std::move(lead));
    leads_.resize(std::min(leads_.size(), most_leads));
    return cost < best && best > 0 ? std::min(1.0, (best - cost) / best) : 0;
}

void Pursuit::catch_up(const Archive& archive) {
    const auto& records = archive.records();
    for (std::size_t k = records.size() - std::min(records.size(), records_caught_up); k < records.size();
         ++k) {
        if (!isolated_ && records[k]->number > newest_seen_) {
            consider(records[k]);
        }
    }
    newest_seen_ = archive.added();
    for (const Lead& lead : leads_) {
        if (const auto record = lead.record.lock()) {
            archive.use(*record);
        }
    }
}

const Pursuit::Lead* Pursuit::pick_lead(Random& random) {
    std::erase_if(leads_, [](const Lead& lead) { return lead.record.expired(); });
    if (leads_.empty()) {
        return nullptr;
    }
    return random.chance(KNOB("BEST", 0.8)) ? &leads_.front() : &random.pick(leads_);
}

void Pursuit::charge(double reward) {
    staleness_ = (staleness_ + 1) * (1 - std::min(1.0, KNOB("REFRESH", 2) * reward));
}

void Pursuit::adjust_radius(bool success, double distance) {
    constexpr double least_radius = 0.01;
    radius_ = success ? std::max(radius_, 2 * distance) : KNOB("SHRINK", 0.6) * distance;
    if (radius_ < least_radius) {
        radius_ = 1;
    }
}

}  // namespace atest
