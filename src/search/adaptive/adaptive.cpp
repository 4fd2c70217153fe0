#include "search/adaptive/adaptive.hpp"

#include <algorithm>
#include <bit>
#include <cstdio>
#include <unordered_set>

#include "search/adaptive/agenda.hpp"
#include "search/adaptive/knob.hpp"
#include "search/adaptive/proposer.hpp"

namespace atest {
namespace {

Bandit method_bandit() {
    return Bandit({KNOB("MPLAN", 0.8), KNOB("MMUT", 0.15), KNOB("MDRAW", 0.25), KNOB("MEXP", 0.05)});
}

std::uint64_t fingerprint(const Trace& trace, const InputSpace& space) {
    std::uint64_t hash = 0;
    for (const auto* dimensions : {&space.inputs(), &space.parameters()}) {
        for (const Dimension& dimension : *dimensions) {
            for (const double value : trace[dimension.signal]) {
                hash = (std::rotl(hash, 29) ^ std::bit_cast<std::uint64_t>(value)) * 0x9e3779b97f4a7c15U + 1;
            }
        }
    }
    return hash;
}

class AdaptiveSearch {
public:
    AdaptiveSearch(Campaign& campaign, const SearchOptions& options)
        : campaign_(campaign),
          random_(options.seed),
          novelty_(campaign.spec(), archive_),
          scales_(campaign.spec(), archive_),
          agenda_(campaign, archive_, scales_, random_),
          proposer_(campaign.goals(), campaign.inputs(), archive_, novelty_, scales_, random_) {
        for (const Finding& finding : campaign.findings()) {
            if (!finding.fault) {
                adopted_.push_back(finding.trace);
            }
        }
    }

    void run() {
        while (!campaign_.stop_reason()) {
            std::vector<Attempt> attempts;
            std::vector<Simulation> batch;
            while (batch.size() < campaign_.parallelism()) {
                std::optional<Attempt> attempt = next_attempt();
                if (!attempt) {
                    break;
                }
                // Few distinct prefixes make snapshots worth keeping.
                const std::size_t unit = campaign_.inputs().length() / 8 + 1;
                batch.push_back(
                    {std::move(attempt->proposal.trace), attempt->proposal.shared_prefix / unit * unit});
                attempts.push_back(std::move(*attempt));
            }
            if (batch.empty()) {
                campaign_.give_up();
            }
            const std::size_t done = campaign_.evaluate(batch).size();
            for (std::size_t index = 0; index < done; ++index) {
                learn(attempts[index], batch[index], campaign_.simulations() - done + index + 1);
            }
        }
    }

private:
    struct Attempt {
        Proposal proposal;
        std::optional<Agenda::Choice> choice;
    };

    Bandit& methods_for(const Agenda::Choice& choice) {
        return choice.kind == TaskKind::frontier ? for_frontiers_ : for_formulas_;
    }

    /// Empty when nothing turns up but candidates that have been simulated, as when there are only a few.
    std::optional<Attempt> next_attempt() {
        constexpr int aimed_tries = 12;
        constexpr int all_tries = 300;
        InputSpace& space = campaign_.inputs();
        const bool has_choices = !space.inputs().empty() || !space.parameters().empty();
        int plans = 0;
        for (int tries = 0; tries < all_tries; ++tries) {
            Attempt attempt;
            if (has_choices && tries < aimed_tries && archive_.added() > 0) {
                attempt.choice = agenda_.choose();
            }
            if (!attempt.choice) {
                attempt.proposal = tries < 2 * aimed_tries ? proposer_.draw() : Proposal{space.draw(random_)};
            } else {
                Bandit& methods = methods_for(*attempt.choice);
                auto method = id_at<Method>(methods.choose(random_));
                if (method == Method::plan && ++plans > 2) {
                    method = Method::mutate;
                }
                const double effort = std::clamp(KNOB("EFFORT", 4) * methods.promise(index_of(Method::plan)),
                                                 KNOB("EFFMIN", 0.25), 1.0);
                std::optional<Proposal> proposal =
                    proposer_.propose(method, *attempt.choice->pursuit, effort);
                if (!proposal) {
                    methods.reward(index_of(method), 0);
                    attempt.choice->pursuit->charge(0);
                    continue;
                }
                attempt.proposal = std::move(*proposal);
            }
            if (simulated_.insert(fingerprint(attempt.proposal.trace, space)).second) {
                return attempt;
            }
        }
        return std::nullopt;
    }

    void learn(const Attempt& attempt, Simulation& simulation, std::size_t number) {
        const auto& findings = campaign_.findings();
        const auto recent = std::span(findings).last(std::min(findings.size(), campaign_.parallelism()));
        const double yield = std::ranges::find(recent, number, &Finding::simulation) != recent.end() ? 1 : 0;
        double progress = 0;
        std::size_t behaviours = 0;
        if (!simulation.fault) {
            const std::shared_ptr<Record> record = archive_.add(std::move(simulation.trace));
            behaviours = novelty_.note(record);
            agenda_.note(record);
            if (attempt.choice) {
                progress = std::pow(attempt.choice->pursuit->consider(record), KNOB("POW", 0.5));
            }
        }
        if (!attempt.choice) {
            return;
        }
        const Proposal& proposal = attempt.proposal;
        if (KNOB("DEBUG", 0) > 0) {
            auto& p = *attempt.choice->pursuit;
            Assessment a;
            p.objective().assess(archive_.records().back()->trace, a);
            fprintf(stderr,
                    "%zu kind %d p%04zx method %d mut %d cost %.5f best %.5f focus %zu yield %g nov %zu\n",
                    number, (int)attempt.choice->kind, ((size_t)&p >> 4) & 0xffff, (int)proposal.method,
                    proposal.mutation ? (int)*proposal.mutation : -1, a.cost, p.leads()[0].assessment.cost,
                    a.focus, yield, behaviours);
        }
        const double reward = std::max({yield, progress, behaviours > 0 ? KNOB("NOVR", 0.1) : 0});
        agenda_.reward(*attempt.choice, progress, yield);
        methods_for(*attempt.choice).reward(index_of(proposal.method), reward);
        if (proposal.mutation) {
            proposer_.reward(*proposal.mutation, reward);
        }
        if (proposal.method == Method::plan) {
            attempt.choice->pursuit->adjust_radius(progress > 0 || yield > 0, proposal.distance);
        }
    }

    Campaign& campaign_;
    Random random_;
    Archive archive_;
    Novelty novelty_;
    Scales scales_;
    Agenda agenda_;
    Proposer proposer_;
    Bandit for_formulas_ = method_bandit();
    Bandit for_frontiers_ = method_bandit();
    std::vector<Trace> adopted_;
    std::unordered_set<std::uint64_t> simulated_;
};

}  // namespace

void search_adaptively(Campaign& campaign, const SearchOptions& options) {
    AdaptiveSearch(campaign, options).run();
}

}  // namespace atest
