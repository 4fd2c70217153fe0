#include "search/baselines.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "monitor/monitor.hpp"

namespace atest {
namespace {

/// The encoding decides much, so each restart of the swarm takes the next one.
constexpr std::array<std::size_t, 4> pieces_per_input{5, 10, 20, 40};

/// Parameters first, then equal constant pieces of each input.
void decode_position(std::span<const double> position, std::size_t pieces, const InputSpace& space,
                     Trace& trace) {
    auto coordinate = position.begin();
    for (const Dimension& parameter : space.parameters()) {
        std::ranges::fill(trace[parameter.signal], parameter.at(*coordinate++));
    }
    for (const Dimension& input : space.inputs()) {
        const std::span<double> values = trace[input.signal];
        for (std::size_t piece = 0; piece < pieces; ++piece) {
            std::fill(values.begin() + piece * values.size() / pieces,
                      values.begin() + (piece + 1) * values.size() / pieces, input.at(*coordinate++));
        }
    }
}

void minimise_robustness(Campaign& campaign, RequirementId requirement, std::size_t pieces,
                         const SwarmOptions& options, Random& random) {
    const InputSpace& space = campaign.inputs();
    const Specification& spec = campaign.spec();
    const bool was_violated = campaign.record(requirement).first_violation.has_value();
    Swarm swarm(space.parameters().size() + pieces * space.inputs().size(), options.size, random.bits());
    std::vector<Simulation> batch(campaign.parallelism(), Simulation{space.blank()});
    for (std::size_t iteration = 0; iteration < options.iterations; ++iteration, swarm.advance()) {
        for (std::size_t first = 0; first < swarm.size(); first += batch.size()) {
            const std::size_t count = std::min(batch.size(), swarm.size() - first);
            for (std::size_t k = 0; k < count; ++k) {
                decode_position(swarm.position(first + k), pieces, space, batch[k].trace);
            }
            const std::size_t done = campaign.evaluate(std::span(batch).first(count)).size();
            if (campaign.stop_reason() || (!was_violated && campaign.record(requirement).first_violation)) {
                return;
            }
            for (std::size_t k = 0; k < done; ++k) {
                swarm.tell(first + k, batch[k].fault ? std::numeric_limits<double>::infinity()
                                                     : robustness_signal(spec, spec[requirement].formula,
                                                                         batch[k].trace)[0]);
            }
        }
    }
}

}  // namespace

void search_at_random(Campaign& campaign, const SearchOptions& options) {
    Random random(options.seed);
    std::vector<Simulation> batch;
    while (!campaign.stop_reason()) {
        while (batch.size() < campaign.batch_size()) {
            batch.push_back({campaign.inputs().blank()});
        }
        const auto candidates = std::span(batch).first(campaign.batch_size());
        for (Simulation& candidate : candidates) {
            campaign.inputs().draw_pieces(candidate.trace, random, options.fresh_samples ? 1 : 0);
        }
        campaign.evaluate(candidates);
    }
}

void search_by_robustness(Campaign& campaign, const SearchOptions& options) {
    Random random(options.seed);
    const std::size_t requirements = campaign.spec().requirements.size();
    for (std::size_t round = 0; !campaign.stop_reason(); ++round) {
        const std::size_t pieces =
            std::min(pieces_per_input[round % pieces_per_input.size()], campaign.inputs().length());
        const std::size_t before = campaign.simulations();
        for (std::size_t index = 0; index < requirements && !campaign.stop_reason(); ++index) {
            if (!campaign.record(id_at<RequirementId>(index)).first_violation) {
                minimise_robustness(campaign, id_at<RequirementId>(index), pieces, options.swarm, random);
            }
        }
        // With every requirement violated, the rest of the budget can still add coverage.
        if (campaign.simulations() == before) {
            minimise_robustness(campaign, id_at<RequirementId>(random.below(requirements)), pieces,
                                options.swarm, random);
        }
    }
}

}  // namespace atest
