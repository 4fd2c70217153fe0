#include "run/replay.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/phrases.hpp"
#include "run/changes.hpp"
#include "run/recorded_tests.hpp"
#include "run/setup.hpp"
#include "run/stored_tests.hpp"
#include "spec/queries.hpp"
#include "suite/build.hpp"
#include "suite/confirm.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/log.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace atest {
namespace {

void warn_of_inadmissible_tests(Setup& setup, const InputSpace& inputs, const LoadedSuite& suite) {
    std::vector<std::string> names;
    for (std::size_t index = 0; index < suite.simulations.size(); ++index) {
        if (!inputs.admits(suite.simulations[index].trace)) {
            names.push_back(suite.stored.tests[index].name);
        }
    }
    if (!names.empty()) {
        const bool shaped = std::ranges::any_of(
            inputs.inputs(), [](const Dimension& input) { return input.shape != nullptr; });
        setup.warn(
            fmt::format("{}: warning: the ranges, {} or assumptions of {} rule out {}, first {}\n"
                        "they are run all the same; 'atest gen --from' makes them fit",
                        suite.path, shaped ? "holds, shapes" : "holds", setup.spec().source.path,
                        counted(names.size(), "test"), in_quotes(names.front())));
    }
}

/// To a replay the tests are the simulations. `seconds` is the time that all of them took.
std::vector<Test> count_in(Campaign& campaign, std::span<const Simulation> simulations,
                           const StoredSuite& stored, double seconds = 0) {
    std::vector<Test> tests;
    for (const Simulation& simulation : simulations) {
        const Observation& observation =
            campaign.count_in(simulation, seconds / static_cast<double>(simulations.size()));
        tests.push_back({stored.tests[tests.size()].name,
                         simulation.trace,
                         {observation.verdicts, observation.hits},
                         simulation.fault,
                         campaign.simulations()});
        tests.back().purpose = stored.tests[tests.size() - 1].purpose;
    }
    return tests;
}

/// The simulations as the suite had stored them; empty unless it has every output.
std::vector<Simulation> stored_simulations(const Specification& spec, const LoadedSuite& suite,
                                           std::size_t count) {
    std::vector<Simulation> simulations;
    for (std::size_t test = 0; test < count; ++test) {
        const StoredTest& stored = suite.stored.tests[test];
        Simulation simulation{
            .trace = suite.simulations[test].trace, .finished = true, .fault = stored.fault};
        const std::size_t needed =
            stored.fault ? std::min(stored.fault->sample, stored.samples) : stored.samples;
        for (const SignalId output : signals_with_role(spec, Role::output)) {
            const auto found = stored.outputs.find(spec[output].name);
            if (found == stored.outputs.end() || found->second.size() < needed) {
                return {};
            }
            std::copy(found->second.begin(), found->second.end(), simulation.trace[output].begin());
        }
        simulations.push_back(std::move(simulation));
    }
    return simulations;
}

std::string name_for_replayed(const std::filesystem::path& folder, const std::string& source) {
    std::error_code absent;
    return std::filesystem::equivalent(
               folder, std::filesystem::weakly_canonical(source, absent).parent_path(), absent)
               ? "replayed.json"
               : "suite.json";
}

/// What a replay has to say about its suite.
RunFacts facts_of(Setup& setup, const LoadedSuite& loaded, const Suite& suite, const ReplayOptions& options) {
    Changes changes = compare_tests(loaded.stored, setup.stored(suite), options.tolerances);
    changes.fail_on_change = options.fail_on_change;
    changes.suite = loaded.path;
    RunFacts facts{.command = "replay", .suite_file = name_for_replayed(options.run.out, loaded.path)};
    const auto earlier = stored_simulations(setup.spec(), loaded, suite.tests.size());
    if (!earlier.empty()) {
        Campaign campaign(setup.goals(), setup.model(), {});
        const std::vector<Test> before = count_in(campaign, earlier, loaded.stored);
        changes.coverage = compare_tallies(setup.goals(), tally_of(campaign, before), suite.tally);
        for (std::size_t index = 0; index < setup.spec().requirements.size(); ++index) {
            facts.stored_margins.push_back(campaign.margins()[id_at<RequirementId>(index)].robustness);
        }
    }
    facts.changes = std::move(changes);
    facts.stop_reason = interrupted() ? StopReason::interrupted : StopReason::complete;
    return facts;
}

}  // namespace

Results replay(const ReplayOptions& options) {
    LoadedSuite loaded = load_suite(options.sources, options.run.csv);
    if (!loaded.recordings.empty()) {
        loaded.stored.period = recorded_period(loaded);
    } else if (loaded.stored.tests.empty()) {
        throw InputError(fmt::format("{}: error: this suite has no tests to replay", loaded.path));
    }
    Setup setup(options.run, LeftToChance::nothing, &loaded);
    bind_suite(loaded, setup.spec(), setup.settings());
    check_tolerances(options.tolerances, setup.spec());
    if (options.fail_on_change) {
        if (auto warning =
                check_stored_outputs(loaded.stored, loaded.path, setup.spec(), options.tolerances)) {
            loaded.warnings.push_back(std::move(*warning));
        }
    }
    Campaign campaign(setup.goals(), setup.model(), {}, {setup.inference_listener()});
    setup.fit_to_model(loaded, campaign.inputs());
    setup.start(loaded.simulations.front().trace, loaded.simulations.back().trace);
    for (std::string& warning : loaded.warnings) {
        setup.warn(std::move(warning));
    }
    warn_of_inadmissible_tests(setup, campaign.inputs(), loaded);

    const Stopwatch stopwatch;
    const auto finished = simulate_tests(setup.model(), loaded.simulations);
    const double model_seconds = stopwatch.seconds();
    if (finished.empty() && interrupted() && setup.has_output("report.json")) {
        throw Interrupted();
    }

    std::vector<Test> tests = count_in(campaign, finished, loaded.stored, model_seconds);
    SuiteCost cost;
    confirm_first_failures(tests, setup.spec(), setup.model(), cost);
    Suite suite = suite_of(campaign, std::move(tests));
    suite.cost = cost;
    Results results = setup.results(campaign, suite, facts_of(setup, loaded, suite, options));
    // Compared like all goals, but no search went for these, so they must not read as gaps.
    for (const auto& [requirement, criterion] :
         goal_options_for(setup.spec(), options.run, LeftToChance::long_windows, std::nullopt).incidental) {
        results.report.requirements[index_of(requirement)].incidental.push_back(criterion);
    }
    setup.save(results);
    log::status("");
    return results;
}

}  // namespace atest
