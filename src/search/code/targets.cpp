#include "search/code/targets.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "search/code/patch.hpp"
#include "search/code/tuning.hpp"

namespace atest {
namespace {

std::vector<CloseCall> close_calls_in(const Footprint& footprint) {
    std::vector<CloseCall> calls;
    for (const ComparisonVisits& visits : footprint.comparisons) {
        for (const Ordering outcome : {Ordering::below, Ordering::above}) {
            const Operands& nearest = visits.nearest[index_of(outcome)];
            if (const double share = std::abs(nearest.gap()) / visits.widest_gap;
                nearest.exists() && share < tuning::code::widest_close_call) {
                calls.push_back({visits.site, nearest, share, visits.outcomes[index_of(outcome)].count});
            }
        }
    }
    std::ranges::stable_sort(calls, {}, &CloseCall::share);
    calls.resize(std::min(calls.size(), tuning::code::most_close_calls));
    return calls;
}

}  // namespace

bool CodeTargets::Comparison::is_measurement() const {
    return !whole || widest_gap > tuning::code::widest_count;
}

bool CodeTargets::note(const std::shared_ptr<Record>& record, const Footprint& footprint, bool is_aimed) {
    is_aimed_ = is_aimed;
    unaimed_simulations_ += is_aimed ? 0 : 1;
    record_ = record;
    close_calls_ = std::make_shared<const std::vector<CloseCall>>(close_calls_in(footprint));
    has_progress_ = false;
    for (const BranchVisits& visits : footprint.branches) {
        note_event({Event::Kind::branch, visits.site}, visits.runs);
    }
    for (const ComparisonVisits& visits : footprint.comparisons) {
        note_comparison(visits);
    }
    record_.reset();
    return has_progress_;
}

std::size_t CodeTargets::add(CodeTarget::Kind kind, Site site, std::size_t aspect) {
    targets_.push_back({.kind = kind, .site = site, .aspect = aspect});
    return targets_.size() - 1;
}

/// Of two simulations at one cost, the earlier event leaves more time for what comes after.
void CodeTargets::offer(std::size_t index, double cost, const Operands& operands, Cycle cycle) {
    CodeTarget& target = targets_[index];
    const bool is_new = !std::exchange(target.is_seen, true);
    target.unaimed_sightings += is_aimed_ ? 0 : 1;
    if (target.closed || (!target.record.expired() && std::pair(cost, operands.sample) >=
                                                          std::pair(target.cost, target.operands.sample))) {
        return;
    }
    const double saved = target.cost - cost;
    if (!is_new && saved > tuning::code::least_progress * std::abs(target.cost)) {
        target.staleness *= tuning::code::staleness_kept;
        has_progress_ = has_progress_ || (promise_of(target) > 0 && !is_state(target));
    }
    target.record = record_;
    target.cost = cost;
    target.operands = operands;
    target.operands.sample = std::min<std::uint32_t>(operands.sample, space_.length() - 1);
    target.cycle = cycle.end < space_.length() ? cycle : Cycle{};
    target.close_calls = close_calls_;
    if (target.kind == CodeTarget::Kind::match) {
        target.echoes_input = !echoes_of(target.operands, target.aspect, space_, record_->trace).empty();
    } else if (is_new) {
        has_progress_ = true;
    }
    archive_.retain(*record_);
}

void CodeTargets::note_event(const Event& event, const Occurrences& occurrences) {
    const auto [entry, is_new] = events_.try_emplace(event, targets_.size());
    if (is_new) {
        add(CodeTarget::Kind::follow, event.site);
        add(CodeTarget::Kind::frequent, event.site);
    }
    offer(entry->second, 0, {.sample = occurrences.first}, {});
    offer(entry->second + 1, -static_cast<double>(occurrences.count), {.sample = occurrences.last},
          occurrences.shortest);
}

void CodeTargets::note_comparison(const ComparisonVisits& visits) {
    Comparison& known = comparisons_[visits.site];
    known.whole = visits.whole;
    known.widest_gap = std::max(known.widest_gap, visits.widest_gap);
    for (std::size_t outcome = 0; outcome < outcome_count; ++outcome) {
        if (const Operands& nearest = visits.nearest[outcome]; nearest.exists()) {
            std::optional<std::size_t>& target = known.approaches[outcome];
            target = target ? *target : add(CodeTarget::Kind::approach, visits.site, outcome);
            offer(*target, std::abs(nearest.gap()), nearest, visits.approach[outcome]);
            // Equal reals are a coincidence, which is rare and leads nowhere.
            if (visits.whole || id_at<Ordering>(outcome) != Ordering::equal) {
                note_event({Event::Kind::outcome, visits.site, static_cast<double>(outcome)},
                           visits.outcomes[outcome]);
            }
        }
    }
    note_values(visits, 0, known);
    note_values(visits, 1, known);
    if (known.varies[0] && known.varies[1]) {
        forget_matches(visits.site);
    }
}

/// Two variables that happened to be equal have matched no code.
void CodeTargets::forget_matches(Site site) {
    auto event = events_.lower_bound({Event::Kind::match, site, -HUGE_VAL});
    for (; event != events_.end() && event->first.site == site; event = events_.erase(event)) {
        targets_[event->second].record.reset();
        targets_[event->second + 1].record.reset();
    }
}

void CodeTargets::note_values(const ComparisonVisits& visits, std::size_t side, Comparison& known) {
    const ComparisonVisits::Values& values = visits.values[side];
    std::map<double, std::size_t>& matches = known.matches[side];
    known.varies[side] = known.varies[side] || values.count >= ComparisonVisits::Values::capacity ||
                         matches.size() > tuning::code::most_table_entries;
    for (std::size_t index = 0; index < values.count && !known.varies[side]; ++index) {
        const Operands& seen = values.first_seen[index];
        const auto [entry, is_new] = matches.try_emplace(seen.side(side));
        if (is_new) {
            entry->second = add(CodeTarget::Kind::match, visits.site, side);
        }
        CodeTarget& target = targets_[entry->second];
        const Operands& matched = values.first_matched[index];
        target.closed = target.closed || matched.exists();
        offer(entry->second, 0, seen, {});
        if (matched.exists()) {
            note_event({Event::Kind::match, visits.site, matched.left}, {1, matched.sample, matched.sample});
        }
    }
}

double CodeTargets::promise_of_approach(const CodeTarget& target) const {
    const Comparison& known = comparison(target.site);
    const auto seen = [&](Ordering outcome) { return known.approaches[index_of(outcome)].has_value(); };
    const bool is_crossed = seen(Ordering::below) && seen(Ordering::above);
    if (has_context(target.site)) {
        // Only where the context has kept it from an outcome that it has elsewhere.
        const auto plain = comparisons_.find(without_context(target.site));
        const std::size_t opposite = outcome_count - 1 - target.aspect;
        return plain != comparisons_.end() && plain->second.approaches[opposite] &&
                       !known.approaches[opposite]
                   ? tuning::code::context_promise
                   : 0;
    }
    if (id_at<Ordering>(target.aspect) == Ordering::equal) {
        // A flag is never below 0 or above 1.
        const bool is_flag =
            known.widest_gap == 1 && (target.operands.right == 0 || target.operands.right == 1);
        return is_crossed || is_flag ? 0 : tuning::code::beyond_promise;
    }
    if (!seen(Ordering::equal) && (!is_crossed || known.whole)) {
        return tuning::code::crossing_promise;
    }
    const double enough = known.whole ? 1 : tuning::code::settled_share * known.widest_gap;
    return is_crossed && target.cost > enough ? tuning::code::nearness_promise : 0;
}

bool CodeTargets::is_state(const CodeTarget& target) const {
    return target.kind == CodeTarget::Kind::frequent &&
           -target.cost >= static_cast<double>(space_.length()) * tuning::code::frequent_share;
}

double CodeTargets::promise_of(const CodeTarget& target) const {
    switch (target.kind) {
        case CodeTarget::Kind::follow:
            return tuning::code::follow_promise;
        case CodeTarget::Kind::frequent:
            return is_state(target) ? tuning::code::state_promise : tuning::code::frequent_promise;
        case CodeTarget::Kind::approach:
            return promise_of_approach(target);
        case CodeTarget::Kind::match:
            break;
    }
    const Comparison& known = comparison(target.site);
    if (target.closed || known.varies[target.aspect]) {
        return 0;
    }
    // Reals are often whole by chance, so they count as codes only if they come from an input.
    return target.echoes_input ? tuning::code::echo_promise : known.whole ? tuning::code::match_promise : 0;
}

double CodeTargets::rarity_of(const CodeTarget& target) const {
    return std::sqrt(static_cast<double>(unaimed_simulations_ + 1) /
                     static_cast<double>(target.unaimed_sightings + 1));
}

double CodeTargets::weight_as_partner(std::size_t index) const {
    const CodeTarget& target = targets_[index];
    return target.kind == CodeTarget::Kind::follow && !target.record.expired() && !has_context(target.site)
               ? std::min(rarity_of(target) - 1, tuning::code::most_rarity)
               : 0;
}

double CodeTargets::weight_of(std::size_t index) const {
    const CodeTarget& target = targets_[index];
    const double promise = target.record.expired() ? 0 : promise_of(target);
    if (promise == 0) {
        return 0;
    }
    // Code that few simulations reach is where the other methods do not help.
    const double rarity = rarity_of(target);
    const double interest = target.kind == CodeTarget::Kind::follow || is_state(target) ? rarity - 1 : rarity;
    return promise * std::min(interest, tuning::code::most_rarity) / (1 + target.staleness);
}

}  // namespace atest
