#include "search/adaptive/pursuit.hpp"

#include <algorithm>

namespace atest {
namespace {

constexpr std::size_t most_leads = 4;
constexpr std::size_t records_caught_up = 8;

bool is_dropped(const Pursuit::Lead& lead) {
    return lead.record.expired();
}

}  // namespace

double Pursuit::consider(const std::shared_ptr<Record>& record) {
    std::erase_if(leads_, is_dropped);
    if (std::ranges::any_of(leads_, [&](const Lead& lead) { return lead.record.lock() == record; })) {
        return 0;
    }
    Lead lead{record, {}};
    objective_->assess(record->trace, lead.assessment);
    const double cost = lead.assessment.cost;
    const double best = leads_.empty() ? cost : leads_.front().assessment.cost;
    ++considered_;
    cost_varies_ = cost_varies_ || std::abs(cost - best) > 1e-5 * std::abs(best);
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
    std::erase_if(leads_, is_dropped);
    if (leads_.empty()) {
        return nullptr;
    }
    return random.chance(0.8) ? &leads_.front() : &random.pick(leads_);
}

void Pursuit::isolate() {
    isolated_ = true;
    origin_ = leads_.empty() ? origin_ : leads_.front().record;
    leads_.clear();
    considered_ = 0;
    cost_varies_ = false;
}

void Pursuit::charge(double progress) {
    staleness_ = (staleness_ + 1) * (1 - std::min(1.0, 2 * progress));
}

void Pursuit::adapt_radius(bool success, double distance) {
    const double radius = success ? std::max(radius_, 2 * distance) : 0.6 * distance;
    radius_ = radius < 0.01 ? 1 : radius;
}

void Pursuit::adapt_parameter_step(bool success) {
    const double step = std::min(0.5, parameter_step_ * (success ? 1.5 : 0.85));
    parameter_step_ = step < 0.002 ? 0.3 : step;
}

}  // namespace atest
