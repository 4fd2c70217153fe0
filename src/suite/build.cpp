#include "suite/build.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "suite/confirm.hpp"
#include "suite/grouping.hpp"
#include "suite/set_cover.hpp"
#include "suite/trim.hpp"
#include "suite/witnesses.hpp"
#include "support/interrupt.hpp"

namespace atest {
namespace {

/// Further tests with a fault of the same kind are kept only for their coverage.
constexpr std::size_t kept_faults_per_kind = 3;

Test test_of(const Finding& finding) {
    return {.trace = finding.trace,
            .observation = finding.observation,
            .fault = finding.fault,
            .simulation = finding.simulation};
}

/// The findings that stay as they are: stored tests, and inputs that made the model fail.
std::vector<Test> kept_tests(const std::vector<Finding>& findings) {
    std::vector<Test> tests;
    std::map<FaultKind, std::size_t> faults;
    for (const Finding& finding : findings) {
        if ((finding.fault && ++faults[finding.fault->kind] <= kept_faults_per_kind) ||
            finding.simulation == 0) {
            tests.push_back(test_of(finding));
        }
    }
    return tests;
}

/// Appends findings, cut short, until the tests meet every goal that the campaign has met.
void complete_coverage(std::vector<Test>& tests, Campaign& campaign) {
    Multiplicity chosen(campaign.goals().size());
    for (const Test& test : tests) {
        chosen.add(test.observation.hits);
    }
    std::vector<std::span<const Hit>> candidates;
    for (const Finding& finding : campaign.findings()) {
        candidates.emplace_back(finding.observation.hits);
    }
    for (const std::size_t index : choose_cover(candidates, chosen)) {
        Test& test = tests.emplace_back(test_of(campaign.findings()[index]));
        if (!test.fault) {
            trim(test, chosen.sole(candidates[index]), campaign.goals());
            chosen.remove(candidates[index]);
            chosen.add(test.observation.hits);
        }
    }
}

std::vector<Test> select_tests(Campaign& campaign, Simulator* simulator, const SuiteOptions& options,
                               SuiteCost& cost) {
    std::vector<Test> tests = kept_tests(campaign.findings());
    for (Test& witness : make_witnesses(campaign, simulator, options, cost)) {
        if (const auto same = std::ranges::find(tests, witness.trace, &Test::trace); same != tests.end()) {
            same->shrunk = witness.shrunk;
        } else {
            tests.push_back(std::move(witness));
        }
    }
    complete_coverage(tests, campaign);
    // A requirement may have no goal that can be met, and its verdict still needs a test.
    if (tests.empty() && !campaign.findings().empty()) {
        tests.push_back(test_of(campaign.findings().front()));
    }
    for (std::size_t index = 0; index < tests.size(); ++index) {
        tests[index].name = fmt::format("t{:03}", index + 1);
    }
    return tests;
}

Suite assemble(const Goals& goals, const Tally& tally, std::vector<Test> tests) {
    Suite suite{.tests = std::move(tests), .tally = tally};
    suite.violations = group_violations(goals.spec(), suite.tests);
    suite.covering.resize(goals.size());
    for (std::size_t index = suite.tests.size(); index-- > 0;) {
        const Test& test = suite.tests[index];
        const auto is_new = [&](const Hit& hit) { return suite.tally.hits(hit.goal) == 0; };
        if (std::ranges::any_of(test.observation.hits, is_new)) {
            suite.goals_from_shrinking += suite.tally.record(test.trace, test.observation);
        }
        for (const Hit& hit : test.observation.hits) {
            suite.covering[index_of(hit.goal)] = index;
        }
    }
    return suite;
}

}  // namespace

Suite draft_suite(Campaign& campaign) {
    SuiteCost cost;
    return assemble(campaign.goals(), campaign.tally(), select_tests(campaign, nullptr, {}, cost));
}

Suite finish_suite(Campaign& campaign, Simulator& simulator, const SuiteOptions& options) {
    SuiteCost cost;
    std::vector<Test> tests = select_tests(campaign, interrupted() ? nullptr : &simulator, options, cost);
    confirm(tests, campaign.spec(), simulator, cost);
    Suite suite = suite_of(campaign.goals(), campaign.tally(), std::move(tests));
    suite.cost = cost;
    return suite;
}

Suite suite_of(Goals& goals, const Tally& tally, std::vector<Test> tests) {
    Suite suite = assemble(goals, tally, std::move(tests));
    std::vector<Trace> traces;
    for (const Test& test : suite.tests) {
        if (const Judged run = judged(test); run.samples > 0) {
            traces.push_back(run.completed());
        }
    }
    suite.tally.measure_deferred(traces);
    return suite;
}

}  // namespace atest
