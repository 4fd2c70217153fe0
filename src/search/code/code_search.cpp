#include "search/code/code_search.hpp"

#include <algorithm>

#include "search/adaptive/bandit.hpp"
#include "search/adaptive/difference.hpp"
#include "search/adaptive/mutation.hpp"
#include "search/adaptive/tuning.hpp"
#include "search/code/edits.hpp"
#include "search/code/patch.hpp"
#include "search/code/tuning.hpp"

namespace atest {

CodeSearch::CodeSearch(InputSpace& space, const Archive& archive, Agenda& agenda, Random& random)
    : space_(space),
      agenda_(agenda),
      random_(random),
      targets_(space, archive),
      lines_(space, random),
      drawing_(space, random),
      mutation_priors_(mutation_priors(space)) {}

bool CodeSearch::is_due(std::size_t simulations) {
    const double share = std::max(tuning::code::share_per_progress * progress_rate_,
                                  tuning::code::share_per_simulation * static_cast<double>(simulations));
    return targets_.size() > 0 && !space_.dimensions().empty() &&
           simulations >= tuning::code::simulations_before &&
           random_.chance(std::clamp(share, tuning::code::least_share, tuning::code::most_share));
}

std::optional<CodeSearch::Candidate> CodeSearch::propose() {
    Candidate candidate;
    if (!unfinished_.empty()) {
        candidate.move = std::move(unfinished_.front());
        unfinished_.pop_front();
    } else {
        std::vector<double> weights(targets_.size());
        for (std::size_t index = 0; index < weights.size(); ++index) {
            weights[index] = targets_.weight_of(index);
        }
        const auto drawn = try_draw_weighted(weights, random_);
        if (!drawn) {
            return std::nullopt;
        }
        candidate.move.target = *drawn;
        CodeTarget& target = targets_[candidate.move.target];
        candidate.move.kind = choose_move(target);
        // Charged now, since a candidate that is not new is never simulated.
        ++target.failures[index_of(candidate.move.kind)];
        candidate.trace = target.record.lock()->trace;
        if (!vary(target, candidate.move, candidate.trace)) {
            return std::nullopt;
        }
    }
    CodeTarget& target = targets_[candidate.move.target];
    ++target.staleness;
    if (candidate.move.line_search) {
        candidate.trace = candidate.move.line_search->candidate();
        const std::size_t free = candidate.move.line_search->line().watched_sample + 1;
        if (free < space_.length() && random_.chance(tuning::code::sequel_chance)) {
            drawing_.draw_sequel(candidate.trace, free);
        }
    }
    space_.repair(candidate.trace);
    if (const std::shared_ptr<Record> parent = target.record.lock()) {
        candidate.shared_prefix = first_difference(parent->trace, candidate.trace, space_);
    }
    return candidate;
}

void CodeSearch::reward(Move move, const Footprint& footprint, bool progress) {
    progress_rate_ += ((progress ? 1 : 0) - progress_rate_) / tuning::code::progress_memory;
    if (progress) {
        targets_[move.target].failures[index_of(move.kind)] *= tuning::code::staleness_kept;
    }
    if (!move.line_search) {
        return;
    }
    if (move.line_search->advance(footprint)) {
        unfinished_.push_back(std::move(move));
    } else if (move.line_search->had_no_effect()) {
        lines_.note_no_effect(move.line_search->line());
    }
}

CodeMove CodeSearch::choose_move(const CodeTarget& target) {
    std::array<double, code_move_count> weights = tuning::code::moves_to_match;
    if (target.kind == CodeTarget::Kind::follow) {
        weights = tuning::code::moves_to_follow;
    } else if (targets_.is_state(target)) {
        weights = tuning::code::moves_in_state;
    } else if (target.kind == CodeTarget::Kind::frequent) {
        weights = tuning::code::moves_to_frequent;
    } else if (target.kind == CodeTarget::Kind::approach) {
        weights = targets_.comparison(target.site).is_measurement() ? tuning::code::moves_to_measurement
                                                                    : tuning::code::moves_to_count;
    }
    for (std::size_t move = 0; move < code_move_count; ++move) {
        weights[move] /= 1 + target.failures[move];
    }
    return id_at<CodeMove>(draw_weighted(weights, random_));
}

bool CodeSearch::vary(const CodeTarget& target, Move& move, Trace& trace) {
    const std::size_t sample = target.operands.sample;
    switch (move.kind) {
        case CodeMove::patch: {
            const bool exactly = target.kind == CodeTarget::Kind::match;
            const bool left_echoes = !echoes_of(target.operands, 1, space_, trace).empty();
            const bool wants_left = !left_echoes && !echoes_of(target.operands, 0, space_, trace).empty();
            return patch(target.operands,
                         exactly      ? target.aspect
                         : wants_left ? 0
                                      : 1,
                         exactly, space_, trace, random_);
        }
        case CodeMove::solve:
            move.line_search = lines_.solve(target, targets_.comparison(target.site), trace);
            return move.line_search.has_value();
        case CodeMove::dwell:
            move.line_search = lines_.dwell(target, trace);
            return move.line_search.has_value();
        case CodeMove::carry:
            move.line_search = lines_.carry(target, draw_partner());
            return move.line_search.has_value();
        case CodeMove::splice:
            return splice_with_partner(target, trace);
        case CodeMove::repeat:
            repeat_cycle(target, space_, trace, random_);
            return true;
        case CodeMove::mutate:
            mutate_before(sample, trace);
            return true;
        case CodeMove::redraw:
            return redraw_one_input(target, space_, trace, random_);
        case CodeMove::extend:
            break;
    }
    if (sample + 1 >= space_.length()) {
        return false;
    }
    if (random_.chance(tuning::code::hold_chance)) {
        hold_from(sample, space_, trace);
    } else {
        drawing_.draw_sequel(trace, sample + 1);
    }
    return true;
}

void CodeSearch::mutate_before(std::size_t sample, Trace& trace) {
    do {
        mutate(id_at<Mutation>(draw_weighted(mutation_priors_, random_)), space_, sample, trace, random_);
    } while (random_.chance(tuning::proposer::further_mutation_chance));
}

Prefix CodeSearch::draw_partner() {
    if (random_.chance(tuning::code::near_miss_chance)) {
        if (Prefix near_miss = agenda_.draw_near_miss(); !near_miss.record.expired()) {
            return near_miss;
        }
    }
    std::vector<double> weights(targets_.size());
    for (std::size_t index = 0; index < weights.size(); ++index) {
        weights[index] = targets_.weight_as_partner(index);
    }
    const auto drawn = try_draw_weighted(weights, random_);
    return drawn ? targets_[*drawn].prefix() : Prefix{};
}

bool CodeSearch::splice_with_partner(const CodeTarget& target, Trace& trace) {
    const Prefix partner = draw_partner();
    if (partner.record.expired()) {
        return false;
    }
    // A count that has stalled may need the partner to enable it.
    const bool partner_first =
        target.kind != CodeTarget::Kind::follow || random_.chance(tuning::code::partner_first_chance);
    return partner_first ? splice(partner, target.prefix(), space_, trace, random_)
                         : splice(target.prefix(), partner, space_, trace, random_);
}

}  // namespace atest
