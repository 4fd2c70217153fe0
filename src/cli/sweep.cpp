#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <memory>
#include <sstream>

#include "cli/shared_options.hpp"
#include "cli/values.hpp"
#include "report/phrases.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/log.hpp"
#include "support/text.hpp"
#include "sweep/output.hpp"
#include "sweep/runner.hpp"

namespace atest::cli {
namespace {

using sweep::SweepOptions;

constexpr std::uint64_t default_seed_count = 10;

/// Passes on each item of a list with commas.
Setter each_item(const Setter& set) {
    return [set](const std::string& list) {
        std::istringstream items(list + ',');
        for (std::string item; std::getline(items, item, ',');) {
            set(std::string(trimmed(item)));
        }
    };
}

Setter append_counts(std::vector<std::uint64_t>& target, std::uint64_t most = UINT64_MAX) {
    return each_item(
        [&target, most](const std::string& item) { target.push_back(parse_count(item, 1, most)); });
}

void append_seeds(std::vector<std::uint64_t>& seeds, std::uint64_t first, std::uint64_t last) {
    if (last - first >= sweep::max_runs - seeds.size()) {
        throw InputError(fmt::format("expected at most {} seeds", grouped(sweep::max_runs)));
    }
    for (std::uint64_t offset = 0; offset <= last - first; ++offset) {
        seeds.push_back(first + offset);
    }
}

/// "3,7,10-20"
Setter append_seed_list(std::vector<std::uint64_t>& seeds) {
    return each_item([&seeds](const std::string& item) {
        const auto dash = item.find('-', 1);
        const std::uint64_t first = parse_count(item.substr(0, dash));
        append_seeds(seeds, first,
                     dash == std::string::npos ? first : parse_count(item.substr(dash + 1), first));
    });
}

Setter append_seed_count_or_list(std::vector<std::uint64_t>& seeds) {
    return [&seeds](const std::string& value) {
        if (value.find_first_of(",-") == std::string::npos) {
            append_seeds(seeds, 1, parse_count(value, 1));
        } else {
            append_seed_list(seeds)(value);
        }
    };
}

sweep::Shard parse_shard(const std::string& text) {
    const auto slash = text.find('/');
    if (slash == std::string::npos) {
        throw InputError(fmt::format("expected K/N, such as 2/8, got {}", in_quotes(text)));
    }
    const std::uint64_t count = parse_count(text.substr(slash + 1), 1, sweep::max_runs);
    return {parse_count(text.substr(0, slash), 1, count), count};
}

std::vector<Option> grid_options(sweep::Grid& grid) {
    constexpr std::size_t largest_swarm = 100'000;
    const SwarmOptions swarm;
    std::vector<Option> options{
        {"--strategy,--strategies", "LIST", "Of adaptive, paper, random and pso (default: adaptive)",
         each_item(
             [&grid](const std::string& item) { grid.strategies.push_back(parse_named<Strategy>(item)); })},
        {"--budget,--budgets", "LIST",
         fmt::format("The most simulations of a run (default: {})", default_budget),
         append_counts(grid.budgets)},
        {"--seeds", "N", fmt::format("Use the seeds 1 to N (default: {})", default_seed_count),
         append_seed_count_or_list(grid.seeds)},
        {"--seed", "LIST", "Use these seeds: 3,7,10-20", append_seed_list(grid.seeds)},
        {"--swarm-size,--swarm-sizes", "LIST", fmt::format("Particles in a swarm (default: {})", swarm.size),
         append_counts(grid.swarm_sizes, largest_swarm)},
        {"--iterations", "LIST",
         fmt::format("Moves of a swarm before it gives up (default: {})", swarm.iterations),
         append_counts(grid.iterations)},
    };
    for (Option& option : options) {
        option.occurrence = Occurrence::any_number;
    }
    return options;
}

void fill_in_defaults(sweep::Grid& grid) {
    const auto or_else = [](auto& axis, auto value) {
        if (axis.empty()) {
            axis.push_back(value);
        }
    };
    const SearchOptions search;
    or_else(grid.strategies, search.strategy);
    or_else(grid.budgets, default_budget);
    or_else(grid.swarm_sizes, search.swarm.size);
    or_else(grid.iterations, search.swarm.iterations);
    if (grid.seeds.empty()) {
        append_seeds(grid.seeds, 1, default_seed_count);
    }
}

std::vector<Option> sweep_model_options(ModelOptions& model) {
    std::vector<Option> options = model_options(model);
    for (Option& option : options) {
        if (option.name == "--jobs") {
            option.help = "Runs to make at once (default: 1)";
        }
    }
    return options;
}

/// Violations are what a sweep measures, so they do not fail it.
ExitStatus run_sweep_command(SweepOptions& options) {
    catch_interrupts();
    fill_in_defaults(options.grid);
    const sweep::Sweep result = sweep::run_sweep(options);
    const std::filesystem::path& out = options.common.run.out;
    if (result.is_complete() || !result.runs.empty()) {
        sweep::write_sweep(out, result);
        if (!log::is_quiet()) {
            std::fputs(sweep::sweep_summary(out, result).c_str(), stdout);
        }
    }
    if (!result.is_complete()) {
        log::error("interrupted; the same command goes on from here");
        return ExitStatus::interrupted;
    }
    const auto failed =
        std::count_if(result.runs.begin(), result.runs.end(), [](const auto& run) { return run.faults > 0; });
    if (failed > 0) {
        log::error(fmt::format("the model failed in {}; 'atest {}' with the same seed keeps the inputs",
                               counted(failed, "run"), result.experiment.command));
        return ExitStatus::model_failed;
    }
    return ExitStatus::success;
}

}  // namespace

Command sweep_command() {
    const auto options = std::make_shared<SweepOptions>();
    GenerateOptions& common = options->common;
    common.run.out = default_out;
    Command command{
        "sweep",
        "Compare strategies, budgets and swarms over many seeds",
        {{"Plot coverage against the budget for two strategies",
          "atest sweep brake.stl --model brake.so --strategies adaptive,random --budgets 100,1000 --jobs 4"},
         {"Count the simulations to a violation of each requirement",
          "atest sweep brake.stl --model brake.so --falsify --budget 1500 --seeds 20"},
         {"Run the second of eight parts; 'atest merge' joins them",
          "atest sweep brake.stl --model brake.so --seeds 400 --shard 2/8"}},
        [options] { return run_sweep_command(*options); }};
    command.add("Arguments", {spec_argument(common.run.spec)});
    command.add("Grid (each LIST has commas, and every combination is run)", grid_options(options->grid));
    command.add("Search",
                {{"--falsify", "", "Run 'falsify' on each requirement in turn, instead of 'gen' on all",
                  [&common](const std::string&) { common.campaign.aim = Aim::falsify; }},
                 {"--fresh-samples", "", "Let 'random' draw every sample anew, as the paper does",
                  store_flag(common.search.fresh_samples)}});
    command.add("Model", sweep_model_options(common.run.model));
    command.add("Specification", spec_options(common.run.overrides));
    command.add("Coverage", goal_options(common.run.goals));
    command.add("Results",
                {out_option(common.run.out),
                 {"--shard", "K/N", "Make only part K of N, counted from 1",
                  [&shard = options->shard](const std::string& value) { shard = parse_shard(value); }}});
    return command;
}

}  // namespace atest::cli
