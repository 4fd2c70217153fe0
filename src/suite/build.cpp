#include "suite/build.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "suite/assessment.hpp"
#include "suite/confirm.hpp"
#include "suite/core.hpp"
#include "suite/kept_tests.hpp"
#include "suite/set_cover.hpp"
#include "suite/trim.hpp"
#include "suite/witnesses.hpp"
#include "support/interrupt.hpp"

namespace atest {
namespace {

/// The findings that stay as they are: stored tests, and inputs that made the model fail.
std::vector<Test> kept_tests(Campaign& campaign) {
    std::vector<Test> tests;
    std::map<FaultKind, std::size_t> faults;
    for (const Finding& finding : campaign.findings()) {
        if ((finding.fault && ++faults[finding.fault->kind] <= kept_faults_per_kind) ||
            finding.simulation == 0) {
            tests.push_back(test_of(finding, campaign.goals()));
        }
    }
    return tests;
}

/// Appends the simulation with a requirement's least margin, unless a test has as small a one.
void complete_margins(std::vector<Test>& tests, Campaign& campaign) {
    Goals& goals = campaign.goals();
    Margins reached(goals.reasoning().builder, goals.reasoning().evidence);
    const auto count_in = [&](const Test& test) {
        if (TraceOffer offer(test.trace, test.observation.verdicts); !test.fault) {
            reached.consider(offer);
        }
    };
    std::ranges::for_each(tests, count_in);
    for (std::size_t index = 0; index < goals.spec().requirements.size(); ++index) {
        const auto requirement = id_at<RequirementId>(index);
        const Margins::Record& least = campaign.margins()[requirement];
        if (least.holder &&
            (!reached[requirement].holder || least.robustness < reached[requirement].robustness)) {
            count_in(tests.emplace_back(test_of(*least.holder, goals)));
        }
    }
}

GoalSet searched_goals(const Test& test, const Goals& goals) {
    std::vector<Hit> hits = test.observation.hits;
    std::erase_if(hits, [&](const Hit& hit) { return goals.is_incidental(hit.goal); });
    return GoalSet(hits);
}

/// Appends findings, cut short, until the tests meet every goal that the campaign has met.
void complete_coverage(std::vector<Test>& tests, Campaign& campaign) {
    Goals& goals = campaign.goals();
    std::vector<GoalSet> candidates;
    for (const Finding& finding : campaign.findings()) {
        candidates.push_back(searched_goals(test_of(finding, goals), goals));
    }
    Multiplicity chosen(goals.size());
    Multiplicity earlier(goals.size());
    for (const Test& test : tests) {
        const GoalSet met(test.observation.hits);
        chosen.add(met);
        earlier.add(met);
    }
    for (const std::size_t index : choose_cover(candidates, chosen)) {
        Test& test = tests.emplace_back(test_of(campaign.findings()[index], goals));
        if (!test.fault) {
            std::vector<Hit> sole = test.observation.hits;
            std::erase_if(
                sole, [&](const Hit& hit) { return chosen[hit.goal] > 1 || goals.is_incidental(hit.goal); });
            trim(test, sole, goals);
            chosen.remove(candidates[index]);
            chosen.add(GoalSet(test.observation.hits));
        }
        test.omitted_hits = std::erase_if(test.observation.hits, [&](const Hit& hit) {
            return earlier[hit.goal] > 0 && !goals.is_incidental(hit.goal);
        });
        test.observation.hits.shrink_to_fit();
        earlier.add(GoalSet(test.observation.hits));
    }
}

struct Selection {
    std::vector<Test> tests;
    std::vector<std::size_t> core;
};

std::string name_of_test(std::size_t index) {
    return fmt::format("t{:03}", index + 1);
}

Selection select_tests(Campaign& campaign, Simulator* simulator, const SuiteOptions& options,
                       SuiteCost& cost) {
    Trials trials(campaign, simulator, options.total_shrink_budget, cost);
    std::vector<Test> tests = kept_tests(campaign);
    for (Test& witness : make_witnesses(campaign, trials, options.shrink_budget)) {
        if (const auto same = std::ranges::find(tests, witness.trace, &Test::trace); same != tests.end()) {
            same->shrunk = witness.shrunk;
            same->is_witness = true;
            same->fragile = witness.fragile;
        } else {
            tests.push_back(std::move(witness));
        }
    }
    std::vector<std::size_t> core = choose_core(tests, campaign, trials);
    complete_margins(tests, campaign);
    complete_coverage(tests, campaign);
    // A requirement may have no goal that can be met, and its verdict still needs a test.
    if (tests.empty() && !campaign.findings().empty()) {
        tests.push_back(test_of(campaign.findings().front(), campaign.goals()));
    }
    if (core.empty() && !tests.empty()) {
        core.push_back(0);
    }
    for (std::size_t index = 0; index < tests.size(); ++index) {
        tests[index].name = name_of_test(index);
    }
    return {std::move(tests), std::move(core)};
}

/// True if a snapshot had falsified a test. The campaign has then redone its results without snapshots.
bool rests_on_a_bad_snapshot(const std::vector<Test>& tests, Campaign& campaign) {
    const auto suspect = std::ranges::find_if(tests, [](const Test& test) {
        return test.resumed && test.confirmation == Confirmation::not_reproduced;
    });
    if (suspect == tests.end()) {
        return false;
    }
    Simulation simulation{
        .trace = suspect->trace, .finished = true, .fault = suspect->fault, .resumed = true};
    return campaign.recheck(simulation) && simulation.finished;
}

/// A model that latches in a global variable fails whatever follows its first violation, so shrinking loses
/// the cause. Where no witness of a requirement reproduces, that first violation joins the core if it does.
void fall_back_on_first_violations(Selection& selection, Campaign& campaign, Simulator& simulator,
                                   SuiteCost& cost) {
    for (std::size_t requirement = 0; requirement < campaign.spec().requirements.size(); ++requirement) {
        const auto violates = [&](const auto& run) {
            return run.observation.verdicts[requirement] == Verdict::fail;
        };
        const auto is_sound_witness = [&](const Test& test) {
            return test.is_witness && violates(test) && test.confirmation != Confirmation::not_reproduced;
        };
        const auto first = std::ranges::find_if(campaign.findings(), violates);
        if (first == campaign.findings().end() || std::ranges::any_of(selection.tests, is_sound_witness)) {
            continue;
        }
        Test test = test_of(*first, campaign.goals());
        std::vector<Test>& tests = selection.tests;
        const std::size_t index = std::ranges::find(tests, test.trace, &Test::trace) - tests.begin();
        if (index == tests.size() || !tests[index].is_witness) {
            confirm_alone(test, campaign.spec(), simulator, cost);
        }
        if (test.confirmation != Confirmation::reproduced) {
            continue;
        }
        if (index == tests.size()) {
            tests.push_back(std::move(test));
            tests.back().name = name_of_test(index);
        }
        tests[index].is_witness = true;
        tests[index].confirmation = Confirmation::reproduced;
        std::erase(selection.core, index);
        selection.core.insert(selection.core.begin(), index);
    }
}

/// Counts what the search has not: the incidental goals and, since they are costly, the deferred automata.
void count_on_tests(Tally& tally, std::span<const Test> tests, bool with_deferred) {
    std::vector<Trace> traces;
    for (const Test& test : tests) {
        if (const Judged run = judged(test); run.samples > 0) {
            tally.record_incidental(traces.emplace_back(run.completed()), test.observation);
        }
    }
    if (with_deferred) {
        tally.measure_deferred(traces);
    }
}

Suite assemble(Campaign& campaign, Selection selection, bool is_final) {
    Goals& goals = campaign.goals();
    Suite suite{
        .tests = std::move(selection.tests), .tally = campaign.tally(), .core = std::move(selection.core)};
    suite.violations = group_violations(goals.spec(), suite.tests);
    suite.covering.resize(goals.size());
    for (std::size_t index = suite.tests.size(); index-- > 0;) {
        const Test& test = suite.tests[index];
        const auto is_new = [&](const Hit& hit) {
            return suite.tally.hits(hit.goal) == 0 && !goals.is_incidental(hit.goal);
        };
        if (std::ranges::any_of(test.observation.hits, is_new)) {
            suite.goals_from_shrinking += suite.tally.record(test.trace, test.observation);
        }
        for (const Hit& hit : test.observation.hits) {
            suite.covering[index_of(hit.goal)] = index;
        }
    }
    count_on_tests(suite.tally, suite.tests, is_final);
    assess(suite, campaign, is_final && !interrupted());
    state_purposes(suite, goals);
    return suite;
}

}  // namespace

Suite draft_suite(Campaign& campaign) {
    SuiteCost cost;
    return assemble(campaign, select_tests(campaign, nullptr, {}, cost), false);
}

Suite finish_suite(Campaign& campaign, Simulator& simulator, const SuiteOptions& options) {
    SuiteCost cost;
    Selection selection;
    do {
        selection = select_tests(campaign, interrupted() ? nullptr : &simulator, options, cost);
        confirm(selection.tests, campaign.spec(), simulator, options.distrust_model, cost);
    } while (rests_on_a_bad_snapshot(selection.tests, campaign));
    fall_back_on_first_violations(selection, campaign, simulator, cost);
    Suite suite = assemble(campaign, std::move(selection), true);
    suite.cost = cost;
    return suite;
}

Tally tally_of(Campaign& campaign, std::span<const Test> tests) {
    Tally tally = campaign.tally();
    count_on_tests(tally, tests, true);
    return tally;
}

Suite suite_of(Campaign& campaign, std::vector<Test> tests) {
    return assemble(campaign, {std::move(tests)}, true);
}

}  // namespace atest
