#include "search/adaptive/proposer.hpp"

#include <algorithm>
#include <cstdio>

#include "search/adaptive/difference.hpp"
#include "search/adaptive/input_conditions.hpp"
#include "search/adaptive/knob.hpp"
#include "search/adaptive/planner.hpp"
#include "search/adaptive/shapes.hpp"

namespace atest {

struct Proposer::CoarseSpace {
    CoarseSpace(Specification coarse, Solver& solver) : spec(std::move(coarse)), space(spec, solver) {}

    Specification spec;
    InputSpace space;
};

Proposer::Proposer(Goals& goals, InputSpace& space, const Archive& archive, Novelty& novelty, Scales& scales,
                   Random& random)
    : goals_(goals),
      space_(space),
      archive_(archive),
      novelty_(novelty),
      random_(random),
      identification_(goals.spec(), space, archive, scales),
      mutations_(mutation_priors(space)) {}

std::optional<Proposal> Proposer::propose(Method method, Pursuit& pursuit, double effort) {
    const Pursuit::Lead* lead = pursuit.pick_lead(random_);
    if (lead == nullptr) {
        return draw();
    }
    const std::shared_ptr<const Record> record = lead->record.lock();
    std::optional<Proposal> proposal;
    switch (method) {
        case Method::plan:
            proposal = plan(pursuit, *record, effort);
            break;
        case Method::mutate:
            proposal = mutate_lead(*record, lead->assessment.focus);
            break;
        case Method::draw:
            proposal = draw();
            break;
        case Method::explore:
            return explore();
    }
    if (proposal) {
        space_.repair(proposal->trace);
        if (method != Method::plan) {
            meet_input_conditions(goals_.spec(), goals_.solver(), space_, pursuit.objective(),
                                  proposal->trace, random_);
        }
        proposal->shared_prefix = first_difference(record->trace, proposal->trace, space_);
    }
    return proposal;
}

const InputSpace& Proposer::space_on(const Grid& grid) {
    if (grid.stride == 1) {
        return space_;
    }
    auto& coarse = coarse_spaces_[grid.stride];
    if (!coarse) {
        coarse = std::make_shared<CoarseSpace>(coarsen(goals_.spec(), grid), goals_.solver());
    }
    return coarse->space;
}

std::optional<Proposal> Proposer::plan(Pursuit& pursuit, const Record& lead, double effort) {
    Objective& objective = pursuit.objective();
    const Grid grid = objective.grid();
    Surrogate surrogate = identification_.fit(lead, objective, random_);

    Proposal proposal{lead.trace, Method::plan};
    meet_input_conditions(goals_.spec(), goals_.solver(), space_, objective, proposal.trace, random_);
    Trace start = coarsen(proposal.trace, grid, space_);
    surrogate.predict(start, 0);
    const Plan plan = plan_inputs(goals_.spec(), space_on(grid), objective, surrogate, start,
                                  {pursuit.radius(), effort}, random_);
    if (KNOB("DEBUG", 0))
        fprintf(stderr, "   plan radius %.3f cost %.5f gain %.5f\n", pursuit.radius(), plan.cost, plan.gain);
    if (plan.gain <= 0 && plan.cost > 0) {
        pursuit.adjust_radius(false, 0);
        return std::nullopt;
    }
    objective.commit_to(plan.trace);
    refine(plan.trace, start, grid, space_, proposal.trace);
    proposal.distance = input_distance(start, plan.trace, space_);
    return proposal;
}

Proposal Proposer::mutate_lead(const Record& lead, std::size_t focus) {
    Proposal proposal{lead.trace, Method::mutate, id_at<Mutation>(mutations_.choose(random_))};
    mutate(*proposal.mutation, space_, random_.chance(KNOB("NOFOCUSR", 0.2)) ? space_.length() - 1 : focus,
           proposal.trace, random_);
    while (random_.chance(KNOB("STACKR", 0.2))) {
        mutate(id_at<Mutation>(mutations_.choose(random_)), space_, focus, proposal.trace, random_);
    }
    return proposal;
}

std::optional<Proposal> Proposer::explore() {
    const std::optional<Prefix> prefix = novelty_.rare_prefix(random_);
    if (!prefix) {
        return std::nullopt;
    }
    const std::shared_ptr<Record> record = prefix->record.lock();
    archive_.use(*record);
    Proposal proposal{record->trace, Method::explore};
    if (prefix->samples < space_.length() && !space_.inputs().empty() &&
        random_.chance(KNOB("SEQUEL", 0.6))) {
        draw_inputs(proposal.trace, prefix->samples);
    } else {
        proposal.trace = mutate_lead(*record, prefix->samples - 1).trace;
    }
    space_.repair(proposal.trace);
    proposal.shared_prefix = first_difference(record->trace, proposal.trace, space_);
    return proposal;
}

void Proposer::draw_inputs(Trace& trace, std::size_t from) {
    // Inputs that move together, or against each other, share one stream of random numbers.
    const bool together = random_.chance(KNOB("TOGETHER", 0.3));
    const std::uint64_t shared_seed = random_.bits();
    for (const Dimension& input : space_.inputs()) {
        Random own(together ? shared_seed : random_.bits());
        const std::span<double> values = trace[input.signal].subspan(from);
        if (from > 0 && random_.chance(0.3)) {
            std::ranges::fill(values, trace[input.signal][from - 1]);
            continue;
        }
        draw_shape(archive_.added() == 0 ? Shape::pieces : pick_shape(own), input, values, own);
        if (together && random_.chance(0.5)) {
            std::ranges::for_each(
                values, [&](double& value) { value = input.range.low + (input.range.high - value); });
        }
    }
}

/// Every input and parameter at one end of its range throughout. False if that corner has been tried.
bool Proposer::draw_corner(Trace& trace) {
    std::uint64_t corner = 0;
    for (const auto* dimensions : {&space_.inputs(), &space_.parameters()}) {
        for (const Dimension& dimension : *dimensions) {
            const bool high = random_.chance(0.5);
            std::ranges::fill(trace[dimension.signal], high ? dimension.range.high : dimension.range.low);
            corner = 2 * corner + (high ? 1 : 0);
        }
    }
    if (std::ranges::find(corners_tried_, corner) != corners_tried_.end()) {
        return false;
    }
    corners_tried_.push_back(corner);
    return true;
}

Proposal Proposer::draw() {
    // Outputs from the latest simulation stand in until there are real ones.
    Proposal proposal{archive_.added() == 0 ? space_.blank() : archive_.records().back()->trace,
                      Method::draw};
    const double corner_chance =
        archive_.added() == 0 ? 0
                              : KNOB("CORNER", 0.4) / (1 + static_cast<double>(corners_tried_.size()) / 8);
    if (!random_.chance(corner_chance) || !draw_corner(proposal.trace)) {
        draw_inputs(proposal.trace, 0);
        for (const Dimension& parameter : space_.parameters()) {
            std::ranges::fill(proposal.trace[parameter.signal], random_.chance(0.5)
                                                                    ? draw_level(parameter, random_)
                                                                    : parameter.at(random_.unit()));
        }
    }
    space_.repair(proposal.trace);
    return proposal;
}

}  // namespace atest
