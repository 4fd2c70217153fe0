#include "sweep/merge_shards.hpp"

#include <fmt/format.h>

#include <set>

#include "support/error.hpp"
#include "support/log.hpp"
#include "support/text.hpp"
#include "sweep/sweep_json.hpp"
#include "sweep/tables.hpp"

namespace atest::sweep {
namespace {

struct Part {
    std::string path;
    Sweep sweep;

    /// A whole sweep is its own only shard.
    Shard shard() const { return sweep.shard.value_or(Shard{}); }
    std::string name() const { return fmt::format("{}/{}", shard().index, shard().count); }
};

void check_match(const Part& first, const Part& part) {
    auto cause = difference(first.sweep.experiment, part.sweep.experiment);
    if (!cause && first.sweep.grid != part.sweep.grid) {
        cause = "grid of strategies, budgets, seeds and swarms";
    }
    if (!cause && first.shard().count != part.shard().count) {
        cause = "number of shards";
    }
    if (cause) {
        throw InputError(
            fmt::format("{}: error: this shard does not match {}: it has a different {}\n"
                        "run all shards with the same files and options, and remove older ones",
                        part.path, first.path, *cause));
    }
}

/// By their index.
std::map<std::size_t, Part> read_parts(const std::vector<std::filesystem::path>& paths) {
    std::map<std::size_t, Part> parts;
    for (const auto& path : paths) {
        Part part{path.string(), read_sweep(path)};
        if (!parts.empty()) {
            check_match(parts.begin()->second, part);
        }
        const std::size_t index = part.shard().index;
        if (const auto earlier = parts.find(index); earlier != parts.end()) {
            throw InputError(fmt::format("{}: error: shard {} is repeated; it is also in {}", part.path,
                                         part.name(), earlier->second.path));
        }
        parts.emplace(index, std::move(part));
    }
    return parts;
}

void add_runs(const Part& part, std::map<Trial, const Run*>& runs) {
    const auto planned = trials_of(part.sweep.experiment, part.sweep.grid, part.shard());
    const std::set<Trial> own(planned.begin(), planned.end());
    for (const Run& run : part.sweep.runs) {
        const Trial trial{run.setting, run.seed};
        if (!own.contains(trial) || !runs.emplace(trial, &run).second) {
            throw InputError(fmt::format("{}: error: {} is repeated, or does not belong to shard {}",
                                         part.path, trial_text(trial, part.sweep.grid), part.name()));
        }
    }
}

/// Empty if there are none.
std::string gaps_text(const std::map<std::size_t, Part>& parts) {
    const std::size_t count = parts.begin()->second.shard().count;
    std::vector<std::string> gaps;
    for (std::size_t index = 1; index <= count; ++index) {
        const auto part = parts.find(index);
        if (part == parts.end()) {
            gaps.push_back(fmt::format("shard {}/{} is missing", index, count));
        } else if (const Sweep& sweep = part->second.sweep; !sweep.is_complete()) {
            gaps.push_back(
                fmt::format("shard {}/{} is unfinished ({})", index, count, completeness_text(sweep)));
        }
    }
    return gaps.empty() ? "" : name_list(gaps);
}

}  // namespace

Sweep merge_shards(const std::vector<std::filesystem::path>& paths, Gaps gaps) {
    const auto parts = read_parts(paths);
    std::map<Trial, const Run*> runs;
    for (const auto& part : parts) {
        add_runs(part.second, runs);
    }
    if (const std::string text = gaps_text(parts); !text.empty()) {
        if (gaps == Gaps::refuse) {
            throw InputError(fmt::format(
                "error: {}\nrun those shards again, or merge what there is with --partial", text));
        }
        log::warning("warning: " + text);
    }

    const Sweep& first = parts.begin()->second.sweep;
    Sweep merged{first.experiment, first.grid};
    for (const Trial& trial : trials_of(merged.experiment, merged.grid)) {
        if (const auto run = runs.find(trial); run != runs.end()) {
            merged.runs.push_back(*run->second);
        }
    }
    return merged;
}

}  // namespace atest::sweep
