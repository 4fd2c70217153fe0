#include "search/adaptive/adaptive.hpp"

#include <algorithm>
#include <unordered_set>

#include "search/adaptive/ablation.hpp"
#include "search/adaptive/agenda.hpp"
#include "search/adaptive/difference.hpp"
#include "search/adaptive/packer.hpp"
#include "search/adaptive/proposer.hpp"
#include "search/adaptive/stored_starts.hpp"
#include "search/adaptive/time_shares.hpp"
#include "search/adaptive/tuning.hpp"
#include "search/code/code_search.hpp"

namespace atest {
namespace {

Bandit::Arm first_arm_of(Method method, const InputSpace& space) {
    switch (method) {
        case Method::plan:
            return tuning::methods::plan;
        case Method::mutate:
            return tuning::methods::mutate;
        case Method::extend:
            return tuning::methods::extend;
        case Method::adjust:
            return space.parameters().empty() ? Bandit::Arm{} : tuning::methods::adjust;
        case Method::draw:
            return tuning::methods::draw;
        case Method::explore:
            return tuning::methods::explore;
        default:
            return {};
    }
}

Bandit method_bandit(const InputSpace& space, const Ablation& ablation) {
    std::vector<Bandit::Arm> arms;
    for (std::size_t index = 0; index < method_count; ++index) {
        const auto method = id_at<Method>(index);
        arms.push_back(ablation.omits(method) ? Bandit::Arm{} : first_arm_of(method, space));
    }
    return Bandit(std::move(arms));
}

class AdaptiveSearch {
public:
    AdaptiveSearch(Campaign& campaign, const SearchOptions& options, std::vector<Trace> stored)
        : campaign_(campaign),
          space_(campaign.inputs()),
          ablation_(Ablation::from_environment()),
          random_(options.seed),
          novelty_(campaign.spec(), archive_),
          scales_(campaign.spec(), archive_),
          agenda_(campaign, ablation_, archive_, scales_, random_),
          packer_(campaign, random_),
          proposer_(campaign.goals(), space_, archive_, novelty_, scales_, packer_, random_),
          stored_starts_(space_, random_),
          code_(space_, archive_, agenda_, random_),
          time_shares_(campaign, options),
          for_formulas_(method_bandit(space_, ablation_)),
          for_frontiers_(method_bandit(space_, ablation_)) {
        if (!ablation_.omits(Method::plan)) {
            for_frontiers_.replace(index_of(Method::plan), tuning::methods::plan_for_frontier);
        }
        campaign.shortlist_every_simulation(true);
        Observation observation;
        for (Trace& test : stored) {
            if (test.length() >= space_.length()) {
                campaign.goals().observe(test, observation);
                simulated_.insert(fingerprint(test, space_));
                remember(std::move(test), observation, 0);
            } else if (test.length() > 0) {
                stored_starts_.add(std::move(test));
            }
        }
    }

    void run() {
        while (!campaign_.stop_reason()) {
            admit_late_methods();
            std::vector<Attempt> attempts;
            std::vector<Simulation> batch;
            while (batch.size() < batch_size()) {
                std::optional<Attempt> attempt = next_attempt();
                if (!attempt) {
                    break;
                }
                const std::size_t unit = space_.length() / tuning::rounds::shared_prefixes + 1;
                batch.push_back(
                    {std::move(attempt->proposal.trace), attempt->proposal.shared_prefix / unit * unit});
                if (attempt->code && attempt->code->line_search) {
                    batch.back().watched_sample = attempt->code->line_search->line().watched_sample;
                }
                attempts.push_back(std::move(*attempt));
            }
            if (batch.empty()) {
                campaign_.give_up();
            }
            const std::size_t first_number = campaign_.simulations() + 1;
            const std::span<const Observation> observations = campaign_.evaluate(batch);
            for (std::size_t index = 0; index < observations.size(); ++index) {
                learn(attempts[index], batch[index], observations[index], first_number + index,
                      campaign_.worth_added_by(index));
            }
            for (KeptTrace& result : time_shares_.run_baselines()) {
                const Observation observation = campaign_.goals().observe(result.trace);
                remember(std::move(result.trace), observation, result.simulation);
            }
        }
    }

private:
    struct Attempt {
        Proposal proposal;
        std::optional<Agenda::Choice> choice;
        std::optional<Packer::Move> packing;
        std::optional<CodeSearch::Move> code;
    };

    void admit_late_methods() {
        if (has_late_methods_ || campaign_.simulations() < tuning::methods::simulations_before_late_ones) {
            return;
        }
        has_late_methods_ = true;
        for (std::size_t index = 0; index < method_count; ++index) {
            if (const auto method = id_at<Method>(index); is_late(method) && !ablation_.omits(method)) {
                const Bandit::Arm tweak = space_.inputs().empty() ? Bandit::Arm{} : tuning::methods::tweak;
                for_formulas_.replace(index,
                                      is_probe(method) ? proposer_.probes().first_arm_of(method) : tweak);
            }
        }
    }

    Bandit& methods_for(const Agenda::Choice& choice) {
        return choice.kind == TaskKind::frontier ? for_frontiers_ : for_formulas_;
    }

    std::optional<Attempt> attempt_on_code() {
        for (int tries = 0; tries < tuning::rounds::aimed_tries; ++tries) {
            std::optional<CodeSearch::Candidate> candidate = code_.propose();
            if (candidate &&
                simulated_
                    .insert(fingerprint(candidate->trace, space_) +
                            (candidate->move.line_search ? candidate->move.line_search->line().watched_sample
                                                         : 0))
                    .second) {
                return Attempt{.proposal = {.trace = std::move(candidate->trace),
                                            .shared_prefix = candidate->shared_prefix},
                               .code = std::move(candidate->move)};
            }
        }
        return std::nullopt;
    }

    /// No candidate is simulated twice. Empty when no new one turns up, as when there are only a few.
    std::optional<Attempt> next_attempt() {
        if (std::optional<Attempt> attempt =
                code_.is_due(campaign_.simulations()) ? attempt_on_code() : std::nullopt) {
            return attempt;
        }
        plans_left_ = tuning::rounds::plans_per_candidate;
        for (int tries = 0; tries < tuning::rounds::all_tries; ++tries) {
            std::optional<Agenda::Choice> choice;
            if (tries < tuning::rounds::aimed_tries && archive_.added() > 0 && !space_.dimensions().empty()) {
                choice = agenda_.choose();
            }
            std::optional<Proposal> proposal;
            std::optional<Packer::Move> packing;
            if (!stored_starts_.empty() && candidates_ % tuning::rounds::candidates_per_stored_start == 0) {
                proposal =
                    stored_starts_.take(choice && choice->pursuit ? &choice->pursuit->objective() : nullptr);
                choice.reset();
            } else if (choice && choice->kind == TaskKind::packing) {
                Packer::Variation variation = packer_.propose();
                proposal = {.trace = std::move(variation.trace), .shared_prefix = variation.shared_prefix};
                packing = variation.move;
            } else {
                proposal = choice ? aim_at(*choice) : draw_unaimed(tries >= tuning::rounds::waveform_tries);
            }
            if (proposal && simulated_.insert(fingerprint(proposal->trace, space_)).second) {
                ++candidates_;
                return Attempt{std::move(*proposal), std::move(choice), packing};
            }
        }
        return std::nullopt;
    }

    Proposal draw_unaimed(bool waveforms_used_up) {
        if (archive_.added() == 0 && campaign_.faults() > 0 && !waveforms_used_up) {
            // Hard swings may be what the model fails on, and nothing can be learnt until it works once.
            Proposal calm{space_.blank()};
            space_.draw_pieces(calm.trace, random_, tuning::rounds::calm_piece_lengths * space_.length());
            space_.repair(calm.trace);
            return calm;
        }
        return waveforms_used_up ? Proposal{space_.draw(random_)} : proposer_.draw(archive_.added() > 0);
    }

    std::optional<Proposal> aim_at(const Agenda::Choice& choice) {
        Bandit& methods = methods_for(choice);
        auto method =
            choice.pursuit->has_due_tweak() ? Method::tweak : id_at<Method>(methods.choose(random_));
        if (choice.pursuit->flat() && method != Method::draw && method != Method::explore &&
            !is_probe(method) && random_.chance(tuning::methods::leave_flat_chance)) {
            method = method_without_cost(methods).value_or(method);
        }
        if (method == Method::plan && (plans_left_-- <= 0 || !time_shares_.may_plan())) {
            method = Method::mutate;
        }
        if (ablation_.omits(method)) {
            return std::nullopt;
        }
        const double effort =
            std::clamp(tuning::methods::plan_effort_per_weight * methods.weight(index_of(Method::plan)),
                       tuning::methods::least_plan_effort, 1.0);
        const Stopwatch stopwatch;
        std::optional<Proposal> proposal = proposer_.propose(method, *choice.pursuit, effort);
        time_shares_.charge_planning(method == Method::plan ? stopwatch.seconds() : 0);
        if (!proposal) {
            methods.reward(index_of(method), 0);
            choice.pursuit->charge(0);
        }
        return proposal;
    }

    std::optional<Method> method_without_cost(const Bandit& methods) {
        std::vector<double> probes;
        for (std::size_t index = 0; index < method_count; ++index) {
            probes.push_back(is_probe(id_at<Method>(index)) ? methods.weight(index) : 0);
        }
        if (std::ranges::max(probes) > 0 && random_.chance(tuning::methods::probe_when_flat_chance)) {
            return id_at<Method>(draw_weighted(probes, random_));
        }
        const bool explore_first = random_.chance(tuning::methods::explore_when_flat_chance);
        const Method first = explore_first ? Method::explore : Method::draw;
        const Method second = explore_first ? Method::draw : Method::explore;
        for (const Method method : {first, second}) {
            if (!ablation_.omits(method)) {
                return method;
            }
        }
        return std::nullopt;
    }

    bool is_finding(std::size_t number) const {
        return std::ranges::binary_search(campaign_.findings(), number, {}, &Finding::simulation);
    }

    /// Snapshots make simulations unequal, so several for each worker keep all of them busy. Early on, when
    /// each result teaches most, there is one.
    std::size_t batch_size() const {
        const std::size_t workers = campaign_.parallelism();
        return workers == 1
                   ? 1
                   : workers * std::min<std::size_t>(
                                   1 + campaign_.simulations() / tuning::rounds::simulations_per_batch_growth,
                                   tuning::rounds::largest_batch_per_worker);
    }

    /// Returns whether the outputs did something new.
    bool remember(Trace trace, const Observation& observation, std::size_t simulation) {
        const std::shared_ptr<Record> record = archive_.add(std::move(trace));
        record->simulation = simulation;
        agenda_.note(record, observation);
        return novelty_.note(record) > 0;
    }

    void learn(Attempt& attempt, Simulation& simulation, const Observation& observation, std::size_t number,
               double worth) {
        const bool novel = !simulation.fault && remember(std::move(simulation.trace), observation, number);
        const bool advances_code =
            !simulation.fault && !simulation.footprint.empty() &&
            code_.note(archive_.records().back(), simulation.footprint, attempt.code.has_value());
        if (attempt.code) {
            code_.reward(std::move(*attempt.code), simulation.footprint, advances_code);
        }
        if (!attempt.choice) {
            return;
        }
        const bool found_something = is_finding(number);
        const double yield = found_something ? 1 : 0;
        if (attempt.packing) {
            agenda_.reward(*attempt.choice, 0, yield, worth);
            packer_.reward(*attempt.packing, std::min(worth, 1.0));
            return;
        }
        const Proposal& proposal = attempt.proposal;
        Pursuit& pursuit = *attempt.choice->pursuit;
        // Exploring would carry an isolated pursuit back into the valley that it has left.
        const bool explored = proposal.method == Method::explore || is_probe(proposal.method);
        const bool counts = !simulation.fault && !(pursuit.isolated() && explored);
        const double progress = counts ? std::sqrt(pursuit.consider(archive_.records().back())) : 0;
        if (!explored || pursuit.flat() || progress > 0) {
            pursuit.charge(progress);
        }
        if (proposal.method == Method::plan) {
            pursuit.adapt_radius(progress > 0 || found_something, proposal.distance);
        } else if (proposal.tweak && counts) {
            pursuit.note_tweak(*proposal.tweak);
        } else if (proposal.method == Method::adjust) {
            pursuit.adapt_parameter_step(progress > 0);
        }
        agenda_.reward(*attempt.choice, progress, yield, worth);
        const double reward = std::max(
            {yield, pursuit.isolated() ? progress / tuning::methods::isolated_progress_divisor : progress,
             novel ? tuning::methods::novelty_reward : 0});
        // A pursuit draws its start even if drawing is switched off, which must not bring the arm back.
        if (!ablation_.omits(proposal.method)) {
            methods_for(*attempt.choice).reward(index_of(proposal.method), reward);
        }
        proposer_.reward(proposal, reward);
    }

    Campaign& campaign_;
    InputSpace& space_;
    Ablation ablation_;
    Random random_;
    Archive archive_;
    Novelty novelty_;
    Scales scales_;
    Agenda agenda_;
    Packer packer_;
    Proposer proposer_;
    StoredStarts stored_starts_;
    CodeSearch code_;
    TimeShares time_shares_;
    Bandit for_formulas_;
    Bandit for_frontiers_;
    bool has_late_methods_ = false;
    std::size_t candidates_ = 0;
    int plans_left_ = 0;  ///< for the candidate in hand, which bounds the time to choose it
    std::unordered_set<std::uint64_t> simulated_;
};

}  // namespace

void search_adaptively(Campaign& campaign, const SearchOptions& options, std::vector<Trace> stored) {
    AdaptiveSearch(campaign, options, std::move(stored)).run();
}

}  // namespace atest
