#include "sweep/runner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>

#include "report/phrases.hpp"
#include "run/progress.hpp"
#include "run/setup.hpp"
#include "store/spellings.hpp"
#include "support/error.hpp"
#include "support/escape.hpp"
#include "support/files.hpp"
#include "support/interrupt.hpp"
#include "support/log.hpp"
#include "support/text.hpp"
#include "sweep/children.hpp"
#include "sweep/sweep_json.hpp"

namespace atest::sweep {
namespace {

namespace fs = std::filesystem;

/// Lists travel from a child as texts that each end in a zero byte.
std::string packed(const std::vector<std::string>& texts) {
    std::string result;
    for (const std::string& text : texts) {
        result += text + '\0';
    }
    return result;
}

std::vector<std::string> unpacked(const std::string& result) {
    std::vector<std::string> texts;
    std::istringstream stream(result);
    for (std::string text; std::getline(stream, text, '\0');) {
        texts.push_back(text);
    }
    return texts;
}

/// A command has no file to read, so its text stands for it.
std::string fingerprint_of_model(const std::string& location) {
    std::string content;
    for (const fs::path& file : files_of_model(location)) {
        std::ostringstream bytes;
        bytes << std::ifstream(file, std::ios::binary).rdbuf();
        content += bytes.fail() ? file.string() : bytes.str();
    }
    return text_fingerprint(content);
}

std::vector<std::string> result_options(const GenerateOptions& common) {
    const RunOptions& run = common.run;
    std::vector<std::string> words;
    const auto add = [&](std::string_view option, const std::string& value) {
        words.push_back(fmt::format("{} {}", option, shell_quoted(value)));
    };
    for (const auto& [option, value] :
         {std::pair{"--period", run.overrides.period}, {"--horizon", run.overrides.horizon}}) {
        if (value) {
            add(option, *value);
        }
    }
    for (const auto& [option, values] : {std::pair{"--requirement", run.overrides.requirements},
                                         {"--range", run.overrides.ranges},
                                         {"--set", run.overrides.settings}}) {
        for (const std::string& value : values) {
            add(option, value);
        }
    }
    if (run.goals.criteria_are_named) {
        for (const Criterion criterion : run.goals.criteria) {
            add("--criterion", std::string(spelling(criterion)));
        }
    }
    if (run.goals.automaton.max_locations != AutomatonOptions().max_locations) {
        add("--max-locations", std::to_string(run.goals.automaton.max_locations));
    }
    if (run.model.timeout_seconds) {
        add("--sim-timeout", number_text(*run.model.timeout_seconds));
    }
    if (run.model.feedthrough) {
        words.emplace_back("--feedthrough");
    }
    if (!run.model.fmu.empty()) {
        words.push_back(run.model.fmu.text().substr(1));
    }
    if (run.model.instrument) {
        words.emplace_back("--instrument");
    }
    if (!run.model.snapshots) {
        words.emplace_back("--no-snapshots");
    }
    if (run.model.fresh_process) {
        words.emplace_back("--fresh-process");
    }
    if (common.search.fresh_samples) {
        words.emplace_back("--fresh-samples");
    }
    return words;
}

/// One worker, and nothing written.
RunOptions single_run(RunOptions run) {
    run.model.jobs = 1;
    run.out.clear();
    return run;
}

/// Checks the inputs on the way. That takes a child too: the solver's threads would not survive a fork.
Experiment describe_experiment(const GenerateOptions& common) {
    std::vector<std::string> found;
    run_in_children({.count = 1,
                     .work =
                         [&](std::size_t) {
                             const RunOptions run = single_run(common.run);
                             const Setup setup(run, LeftToChance::nothing);
                             std::vector<std::string> texts{text_fingerprint(setup.spec().source.text)};
                             for (const auto& requirement : setup.spec().requirements) {
                                 texts.push_back(requirement.name);
                             }
                             return packed(texts);
                         },
                     .on_result = [&](std::size_t, const std::string& result) { found = unpacked(result); },
                     .describe = [](std::size_t) { return "loading the specification and the model"; }});
    if (found.empty()) {
        throw Interrupted();
    }
    return {.version = ATEST_VERSION,
            .command = common.campaign.aim == Aim::falsify ? "falsify" : "gen",
            .spec = common.run.spec.string(),
            .model = common.run.model.location,
            .spec_fingerprint = found.front(),
            .model_fingerprint = fingerprint_of_model(common.run.model.location),
            .options = result_options(common),
            .requirements = {found.begin() + 1, found.end()}};
}

GenerateOptions options_for(const Trial& trial, GenerateOptions options) {
    const Setting& setting = trial.setting;
    options.run = single_run(options.run);
    if (!setting.requirement.empty()) {
        options.run.overrides.requirements = {setting.requirement};
    }
    options.campaign.budget = setting.budget;
    options.search.strategy = setting.strategy;
    options.search.seed = trial.seed;
    options.search.swarm.size = setting.swarm_size.value_or(options.search.swarm.size);
    options.search.swarm.iterations = setting.iterations.value_or(options.search.swarm.iterations);
    // A sweep keeps no tests, so there is no point in shrinking them.
    options.suite.shrink_budget = options.suite.total_shrink_budget = 0;
    return options;
}

Run run_from(const Trial& trial, const Report& report) {
    Run run{.setting = trial.setting,
            .seed = trial.seed,
            .stop_reason = report.stop_reason.value_or(StopReason::interrupted),
            .simulations = report.simulations,
            .steps = report.steps,
            .faults = report.faults,
            .seconds = report.seconds};
    for (const RequirementEntry& entry : report.requirements) {
        Outcome& outcome =
            run.requirements.emplace_back(Outcome{entry.name, entry.verdict, entry.first_violation});
        for (const auto& [criterion, count] : entry.coverage) {
            outcome.coverage[criterion] = {count.covered, count.total};
        }
    }
    return run;
}

/// The finished runs of one experiment. Shards can share it, since each run has a file of its own.
class RunStore {
public:
    RunStore(const fs::path& out, const Experiment& experiment)
        : folder_(out / "runs" / fingerprint(experiment)) {
        std::error_code ignored;
        const bool only_others = fs::exists(folder_.parent_path(), ignored) &&
                                 !fs::exists(folder_, ignored) &&
                                 !fs::is_empty(folder_.parent_path(), ignored);
        prepare_output_folder(out);
        prepare_output_folder(folder_);
        if (only_others) {
            log::warning(
                fmt::format("{}: warning: the runs here are of another specification, model or set of "
                            "options; they are kept, but not used",
                            out.string()));
        }
    }

    void save(const Run& run) const { replace_file(path_of({run.setting, run.seed}), run_json(run)); }

    std::optional<Run> find(const Trial& trial) const {
        const fs::path path = path_of(trial);
        if (std::error_code ignored; !fs::exists(path, ignored)) {
            return std::nullopt;
        }
        try {
            return read_run(path);
        } catch (const InputError&) {
            log::warning(
                fmt::format("{}: warning: the file is damaged, so its run does not count", path.string()));
            return std::nullopt;
        }
    }

private:
    fs::path path_of(const Trial& trial) const {
        const Setting& setting = trial.setting;
        const std::string aim =
            setting.requirement.empty() ? "" : text_fingerprint(setting.requirement) + '-';
        return folder_ / fmt::format("{}{}-{}x{}-{}-{}.json", aim, spelling(setting.strategy),
                                     setting.swarm_size.value_or(0), setting.iterations.value_or(0),
                                     setting.budget, trial.seed);
    }

    fs::path folder_;
};

void run_trials(const std::vector<Trial>& trials, const SweepOptions& options, const RunStore& store) {
    const auto work = [&](std::size_t job) {
        const Report report = generate(options_for(trials[job], options.common)).report;
        if (!interrupted()) {
            store.save(run_from(trials[job], report));
        }
        // Those about the specification and the model would be the same for every seed.
        return packed(job == 0 || !report.deterministic ? report.warnings : std::vector<std::string>());
    };
    const auto describe = [&](std::size_t job) { return trial_text(trials[job], options.grid); };

    const Stopwatch stopwatch;
    Progress progress;
    std::set<std::string> warned;
    std::size_t done = 0;
    const auto on_result = [&](std::size_t job, const std::string& warnings) {
        for (const std::string& warning : unpacked(warnings)) {
            if (warned.insert(warning).second) {
                log::warning(warning);
            }
        }
        log::detail("finished " + describe(job));
        if (++done < trials.size() && progress.due()) {
            const double left = stopwatch.seconds() / done * (trials.size() - done);
            progress.show(fmt::format("{}/{}, about {} left", grouped(done), counted(trials.size(), "run"),
                                      elapsed_text(left)));
        }
    };
    log::status(fmt::format("0/{}", counted(trials.size(), "run")));
    run_in_children({trials.size(), options.common.run.model.jobs, work, on_result, describe});
    log::status("");
}

}  // namespace

Sweep run_sweep(const SweepOptions& options) {
    Sweep sweep{describe_experiment(options.common), normalised(options.grid), options.shard};
    const std::vector<Trial> trials =
        trials_of(sweep.experiment, sweep.grid, options.shard.value_or(Shard{}));
    const RunStore store(options.common.run.out, sweep.experiment);

    std::vector<Trial> open;
    std::copy_if(trials.begin(), trials.end(), std::back_inserter(open),
                 [&](const Trial& trial) { return !store.find(trial); });
    if (open.size() < trials.size()) {
        log::info(fmt::format("resuming: {} of {} found in {}", grouped(trials.size() - open.size()),
                              counted(trials.size(), "run"), options.common.run.out.string()));
    }
    run_trials(open, options, store);

    for (const Trial& trial : trials) {
        if (auto run = store.find(trial)) {
            sweep.runs.push_back(std::move(*run));
        }
    }
    return sweep;
}

}  // namespace atest::sweep
