#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "search/search.hpp"

/// What a sweep is to run.
namespace atest::sweep {

/// What all runs have in common. Runs can be compared only if their experiments are the same.
struct Experiment {
    std::string version;  ///< of atest
    std::string command;  ///< gen or falsify
    std::string spec;
    std::string model;
    std::string spec_fingerprint;
    std::string model_fingerprint;
    std::vector<std::string> options;  ///< those that affect results, as on a command line
    std::vector<std::string> requirements;

    bool falsifies() const { return command == "falsify"; }
};

struct Grid {
    std::vector<Strategy> strategies;
    std::vector<std::uint64_t> budgets;
    std::vector<std::uint64_t> seeds;
    std::vector<std::uint64_t> swarm_sizes;
    std::vector<std::uint64_t> iterations;

    bool operator==(const Grid&) const = default;
};

/// One point of the grid, which is run once for each seed.
struct Setting {
    std::string requirement;  ///< the one to falsify; empty when covering, which aims at all at once
    Strategy strategy = Strategy::adaptive;
    std::optional<std::uint64_t> swarm_size;  ///< both are empty for a strategy without a swarm
    std::optional<std::uint64_t> iterations;
    std::uint64_t budget = 0;

    auto operator<=>(const Setting&) const = default;
};

struct Trial {
    Setting setting;
    std::uint64_t seed = 0;

    auto operator<=>(const Trial&) const = default;
};

constexpr std::size_t max_runs = 1'000'000;

/// Part `index` of `count`, from 1.
struct Shard {
    std::size_t index = 1;
    std::size_t count = 1;

    bool is_valid() const { return 1 <= index && index <= count && count <= max_runs; }
};

/// Sorts each axis and drops repeated values, so that the order of the options does not matter.
Grid normalised(Grid grid);

/// With the seeds innermost. A shard takes every `count`-th trial, which spreads the long runs evenly.
/// Throws InputError if there are more than `max_runs`.
std::vector<Trial> trials_of(const Experiment& experiment, const Grid& grid, Shard shard = {});

/// The first thing that keeps two experiments apart, such as "model"; paths do not.
std::optional<std::string> difference(const Experiment& one, const Experiment& other);

/// Equal for experiments without a difference.
std::string fingerprint(const Experiment& experiment);
std::string text_fingerprint(std::string_view text);

/// "paper", or "paper 20×30" where the grid has several swarms.
std::string method_text(const Setting& setting, const Grid& grid);
/// "the run of AT1 with paper, budget 100, seed 3"
std::string trial_text(const Trial& trial, const Grid& grid);

}  // namespace atest::sweep
