#pragma once

#include <array>
#include <cstddef>

/// The numbers that steer the search in a model's code. They follow the conventions of adaptive/tuning.hpp;
/// judge a change with tests/bench/bench_code.py.
namespace atest::tuning::code {

/// Most violations that show in the outputs are found sooner than this.
constexpr std::size_t simulations_before = 30;
/// The share of candidates follows their recent progress, and leaves at least half to the specification.
constexpr double least_share = 0.15;
constexpr double most_share = 0.5;
constexpr double share_per_progress = 3;
constexpr double progress_memory = 50;
/// The longer nothing is found, the likelier it is that the outputs do not show the way.
constexpr double share_per_simulation = 0.0003;

/// What a fresh target is worth. An outcome never seen may open new code; the rest only might.
constexpr double echo_promise = 3;
constexpr double crossing_promise = 1;
constexpr double follow_promise = 0.5;
constexpr double beyond_promise = 0.2;
constexpr double nearness_promise = 0.2;
constexpr double frequent_promise = 0.15;
constexpr double match_promise = 0.1;
/// Many contexts rule an outcome out, so crossing in one promises less than crossing at all.
constexpr double context_promise = 0.5;
/// A rare state that lasts is as good a start as a new branch.
constexpr double state_promise = 0.5;
/// A rare site deserves more, but not so much that one starves the others.
constexpr double most_rarity = 30;
/// Of the samples: what occurs more often is a state.
constexpr double frequent_share = 0.3;
/// Of a target's cost. Less is kept, but is no reason to go on.
constexpr double least_progress = 0.02;
/// Progress forgives most failures, not all, so that endless creeping fades.
constexpr double staleness_kept = 0.4;
/// Of a comparison's widest gap: nearer than this gains nothing, and a step beyond is to stay inside any
/// band.
constexpr double settled_share = 1e-5;
constexpr double widest_overshoot = 1e-3;
constexpr double widest_close_call = 0.01;
constexpr std::size_t most_close_calls = 64;
/// A side with more values than this is a variable.
constexpr std::size_t most_table_entries = 24;

/// An integer comparison with a wider gap is of a measurement in fixed point, or of a code.
constexpr double widest_count = 1000;

/// By CodeMove: patch, solve, dwell, repeat, mutate, extend, redraw, splice, carry.
inline constexpr std::array moves_to_match{4.0, 0.5, 0.0, 0.0, 0.1, 0.0, 0.0, 0.0, 0.0};
inline constexpr std::array moves_to_count{0.5, 0.5, 2.0, 2.0, 1.0, 0.5, 0.2, 1.5, 0.0};
inline constexpr std::array moves_to_measurement{1.0, 2.0, 0.4, 0.5, 1.0, 0.5, 0.2, 0.2, 0.0};
inline constexpr std::array moves_to_follow{0.0, 0.0, 1.0, 1.0, 0.5, 1.5, 1.0, 1.5, 1.0};
inline constexpr std::array moves_to_frequent{0.0, 0.0, 1.0, 3.0, 0.5, 0.2, 0.5, 0.0, 0.0};
inline constexpr std::array moves_in_state{0.0, 0.0, 0.0, 0.0, 0.5, 0.0, 2.0, 0.0, 0.0};
/// In samples, between two spliced events: a key may have to stand for a while, and expires.
constexpr std::size_t longest_pause = 16;
/// A fault that the code has armed shows only where a requirement is put to the test.
constexpr double near_miss_chance = 0.5;
/// What a rare branch arms is mostly used afterwards.
constexpr double partner_first_chance = 0.25;
/// What follows the watched sample of a line search is free, and may bring to light what a band has done.
constexpr double sequel_chance = 0.5;

/// In samples: registers and debouncing reach back about this far.
constexpr std::size_t oldest_echo = 64;
constexpr double longest_patch = 16;
/// An input may have the value by chance.
constexpr double ignore_echo_chance = 0.1;
/// Timers want the inputs to stay as they are.
constexpr double hold_chance = 0.25;
/// A filtered value stays in a band only if it settles there, which takes time.
constexpr double long_stay_chance = 0.6;
/// A cycle that has worked once mostly works again.
constexpr double known_cycle_chance = 0.75;
constexpr double vary_cycle_chance = 0.6;

/// A linear comparison takes three steps. One that takes many more has jumps.
constexpr std::size_t most_line_steps = 8;
/// Of the range: enough to show through rounding, too little to leave the mode.
constexpr double least_first_step = 0.005;
constexpr double most_first_step = 0.2;
/// Most comparisons are of levels, and some of rates.
constexpr double ramp_chance = 0.2;
constexpr double from_start_chance = 0.2;
/// An input that had no effect on a comparison may still have one at another time.
constexpr double without_effect_factor = 0.3;

}  // namespace atest::tuning::code
