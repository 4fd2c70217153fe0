#pragma once

#include <array>
#include <cstddef>

#include "search/adaptive/bandit.hpp"

/// The numbers that steer the adaptive search, by the part that they steer. One set serves every model.
///
/// A comment covers the numbers below it, up to the next comment. It says what they are for, not that their
/// values are the best: judge a change with tests/bench/bench_search.py. A `_chance` is a probability, and a
/// `_divisor` of n takes one n-th. Fair coins and plain arithmetic stay where they are used.
namespace atest::tuning {

namespace rounds {

/// Aimed methods may have nothing new to offer. After so many tries a candidate is drawn from waveforms.
constexpr int aimed_tries = 12;
/// Waveforms cannot make every input, so from this try on a plain draw takes over.
constexpr int waveform_tries = 24;
/// So many tries without a new candidate are taken to mean that the input space is used up.
constexpr int all_tries = 300;
/// Planning is the slowest method, so this bounds the time to choose a candidate.
constexpr int plans_per_candidate = 2;
/// Snapshots pay only if few distinct prefixes are asked for.
constexpr std::size_t shared_prefixes = 8;
/// The longest piece of a calm input, in lengths of the trace: long enough that most never jump.
constexpr std::size_t calm_piece_lengths = 4;
/// Candidates of one batch cannot learn from each other, so the batch of each worker grows slowly, to a
/// limit.
constexpr std::size_t simulations_per_batch_growth = 24;
constexpr std::size_t largest_batch_per_worker = 6;
/// Stored tests take turns with other candidates, so that a large suite does not use up a small budget.
constexpr std::size_t candidates_per_stored_start = 2;
/// Each comparison takes an assessment.
constexpr std::size_t stored_compared = 32;

}  // namespace rounds

namespace methods {

/// Planning leads at first, and gives way if the surrogate's promises do not come true.
constexpr Bandit::Arm plan{.promise = 0.8, .floor = 0.01};
/// Only a plan can meet many open transitions in one simulation.
constexpr Bandit::Arm plan_for_frontier{.promise = 0.8, .floor = 1};
/// These assume little about the model, so they keep a share when nothing pays.
constexpr Bandit::Arm mutate{.promise = 0.05, .floor = 0.05};
constexpr Bandit::Arm extend{.promise = 0.03, .floor = 0.025};
constexpr Bandit::Arm explore{.promise = 0, .floor = 0.04};
/// Parameters are few, and each acts on the whole trace.
constexpr Bandit::Arm adjust{.promise = 0.2, .floor = 0.04};
/// Fresh inputs teach most while little is known.
constexpr Bandit::Arm draw{.promise = 0.15, .floor = 0.015};
/// Where a surrogate shows the way, it is quicker than small steps or guesses at logic, so it goes first.
constexpr std::size_t simulations_before_late_ones = 20;
/// A tweak assumes as little about the model as a mutation does.
constexpr Bandit::Arm tweak{.promise = 0.05, .floor = 0.05};
/// A flat cost cannot guide a method, so mostly one that needs no cost takes over, and mostly exploring.
constexpr double leave_flat_chance = 0.8;
constexpr double explore_when_flat_chance = 0.8;
/// Probes need no cost either, once they have joined in.
constexpr double probe_when_flat_chance = 0.5;
/// Planning gets less work as it pays less, but enough to prove itself again.
constexpr double plan_effort_per_weight = 4;
constexpr double least_plan_effort = 0.25;
/// From a fresh start any method makes progress, so that says little.
constexpr double isolated_progress_divisor = 5;
/// A new behaviour may lead to a goal, but is worth much less than one, which earns 1.
constexpr double novelty_reward = 0.1;

}  // namespace methods

namespace clock {

/// Most results that aiming gets at once come within this, before anything else takes time.
constexpr double head_start_seconds = 0.1;
/// Of the time of the aimed candidates. On a quick model, one plan takes as long as dozens of mutations.
constexpr double planning_share = 0.4;

}  // namespace clock

namespace bandit {

/// An arm's first promise counts as this many trials, so that one failure does not erase it.
constexpr double prior_trials = 3;
/// What pays changes during a search, so the mean reward is over about this many trials.
constexpr double memory = 12;

}  // namespace bandit

namespace agenda {

/// All kinds of task start alike. However little it has yielded, the hunt for violations keeps a good share.
constexpr Bandit::Arm violation{.promise = 0.3, .floor = 0.15};
constexpr Bandit::Arm obligation{.promise = 0.3, .floor = 0.05};
constexpr Bandit::Arm frontier{.promise = 0.3, .floor = 0.03};
/// A correct system leaves no more violations to find, and then these two make the suite worth keeping.
constexpr Bandit::Arm regression{.promise = 0.1, .floor = 0.3};
constexpr Bandit::Arm packing{.promise = 0.1, .floor = 0.25};
/// Violations and coverage have first call: the two give way by this power of the share of recent simulations
/// that found something, over about so many.
constexpr double giving_way_power = 4;
constexpr double discovery_memory = 25;
/// At first nearly everything is new. Below 1, so that the two never wait for ever.
constexpr double first_discovery_rate = 0.99;
/// Adding this much to the shortlist, in goals, counts like a new goal of coverage. That happens often, so it
/// must count for less than its name.
constexpr double worth_of_a_yield = 4;
constexpr double largest_worth_yield = 0.25;
/// Among regression goals. Near misses take many simulations to refine, and many goals cannot be met in a
/// telling way at all.
constexpr double near_miss_weight = 3;
constexpr double telling_weight = 0.3;
/// Coming closer refreshes a task less than meeting a goal does.
constexpr double progress_divisor = 2;
/// A large automaton yields some new move nearly every time, which must not crowd out the rest.
constexpr double frontier_yield_divisor = 3;
/// A formula that resists gets a rival pursuit, in case the first is stuck in the wrong valley.
constexpr std::size_t most_rivals = 2;
constexpr std::size_t trials_per_rival = 5;
/// The plain objective has had the first pursuit, so later ones mostly look at a part of the formula.
constexpr double narrow_chance = 0.6;
/// Isolation gives up what is known, so it waits until the first pursuit and this many more have begun.
constexpr std::size_t pursuits_before_isolation = 3;
constexpr double isolation_chance = 0.3;
/// Fruitless candidates that end the pursuit of a formula. A hard task may need longer attempts.
constexpr double least_patience = 15;
constexpr double most_patience_per_trial = 0.1;
/// A transition gets one more candidate with each attempt, up to this, since many cannot be taken at all.
constexpr double most_frontier_patience = 20.0;
/// A new pursuit also looks at random records, which may suit its weights better than the known best.
constexpr std::size_t records_sampled = 12;
/// Of ended pursuits. Each new pursuit assesses them all.
constexpr std::size_t records_remembered = 16;
/// An objective holds buffers as long as a trace, so this bounds their memory.
constexpr std::size_t samples_in_pursuit = 120'000;
constexpr std::size_t fewest_tasks_kept = 2;

}  // namespace agenda

namespace packer {

/// No move is known to be best for an unknown system.
constexpr Bandit::Arm move{.promise = 0.1, .floor = 0.02};
/// The other tests of the shortlist are each the closest to some goal, and may grow into members.
constexpr double member_chance = 0.8;
/// Of a walk's values. The rest are spread over the range, for the demands that hold between the edges.
constexpr double least_edge_chance = 0.3;
constexpr double guessed_edge_chance = 0.2;
constexpr double range_end_chance = 0.4;
constexpr int digits = 2;
/// An input that resets or disables must be rare for anything else to happen, and it is not known which that
/// is.
constexpr double least_liveliness = 0.05;
constexpr double restore_chance = 0.35;
/// One change at a time shows which condition decides. Some triggers need two at once.
constexpr double further_input_chance = 0.25;
/// Logic reacts within a few samples, but a long trace must not get thousands of pieces.
constexpr std::size_t longest_brief_pause = 3;
constexpr std::size_t most_brief_pauses = 400;
constexpr double window_pause_chance = 0.6;
/// A goal that a test decides, but not narrowly, is one change away from being met.
constexpr double loose_goal_weight = 8;
/// Of one input. Each takes a search for an edge.
constexpr double most_pieces_sharpened = 60;

}  // namespace packer

namespace pursuit {

/// Mostly the best simulation is varied. A few runners-up are a way out of its dead ends.
constexpr std::size_t most_elites = 4;
constexpr double best_elite_chance = 0.8;
/// Other pursuits' records cost no simulation, but each costs an assessment.
constexpr std::size_t records_caught_up = 8;
/// Relative. Above `formula::lateness_cost`, so that breaking a tie does not pass for a slope.
constexpr double least_cost_variation = 1e-5;
/// A few equal costs may be chance.
constexpr std::size_t records_before_flat = 5;
/// An isolated pursuit goes on from the best of a few starts, since one alone may be poor.
constexpr std::size_t starts_drawn = 3;
/// Steps get smaller near a goal, so partial progress may restore all patience.
constexpr double refreshment_per_progress = 2;
/// A trust region, in multiples of how far the last plan went: wider if it came true, else narrower.
constexpr double radius_growth = 2;
constexpr double radius_shrinkage = 0.6;
/// Within less a plan changes next to nothing, so the region starts over.
constexpr double least_radius = 0.01;
/// The step of the parameters, as a fraction of their ranges. It holds steady when between a quarter and a
/// third of the steps succeed, and starts over when it is too small to matter.
constexpr double largest_step = 0.5;
constexpr double step_growth = 1.5;
constexpr double step_shrinkage = 0.85;
constexpr double least_step = 0.002;
constexpr double renewed_step = 0.3;
constexpr double first_step = 0.25;

}  // namespace pursuit

namespace archive {

/// Bounds the memory of a long search.
constexpr std::size_t bytes = std::size_t{64} << 20U;
/// Even of huge traces, there must be some to vary and to fit a surrogate to.
constexpr std::size_t fewest_records = 8;
/// Finding the record to drop takes a pass over all.
constexpr std::size_t most_records = 3000;
/// A record that nothing could replace outlives this many fillings of the archive.
constexpr std::size_t retained_turnovers = 4;

}  // namespace archive

namespace scales {

/// Scales settle, so they are measured again only when the simulations have grown by this factor.
constexpr std::size_t remeasure_growth = 2;
/// A scale need only be roughly right, so a sample will do.
constexpr std::size_t records_measured = 12;
constexpr std::size_t values_per_record = 200;
/// A margin strays to both sides of its median.
constexpr double deviations_per_spread = 2;
/// Whole numbers change their truth halfway between two values.
constexpr double discrete_offset = 0.5;
/// In spreads: gives a margin of 0 a sign, and leaves it a near miss.
constexpr double zero_offset = 1e-3;

}  // namespace scales

namespace formula {

/// Stands in for an infinite or undefined cost, so that progress can still be worked out.
constexpr double highest_cost = 1e12;
/// The time of a prediction grows with the points planned on.
constexpr std::size_t grid_points = 150;
/// What the inputs decide can always be had, so a near miss there is no progress.
constexpr double input_weight = 1e4;
/// The mean of a comparison still has a slope where its extreme is stuck, as at the initial state.
constexpr double breadth_chance = 0.4;
constexpr double least_breadth = 0.05;
constexpr double most_breadth = 2;
/// Heavy weights on the other comparisons keep them from masking the pursued one. How heavy is not known, so
/// it is drawn.
constexpr double single_out_chance = 0.85;
constexpr double least_heavy_weight = 3;
constexpr double most_heavy_weight = 100;
/// The pursued period, in fractions of the samples. It mostly runs to the end, where the inputs have had
/// longest to act.
constexpr double latest_period_start = 0.8;
constexpr double early_period_end_chance = 0.3;
constexpr double shortest_period = 0.1;
/// Keeps the other samples from masking that period.
constexpr double outside_period_weight = 100;
/// Keeps the factor that the mean puts on a cost finite and above 0.
constexpr double largest_breadth_exponent = 20;
/// Relative, and only to break ties: of two equal results, the earlier leaves more time to go further.
constexpr double lateness_cost = 1e-6;

}  // namespace formula

namespace frontier {

/// Ways to one location leave the model in different states, so several are kept, and slowly renewed.
constexpr std::size_t prefixes_per_location = 5;
constexpr double prefix_renewal_chance = 0.1;
/// Against 1 for a transition. A location opens further goals; one more way to a known violation matters
/// least.
constexpr double location_worth = 6;
constexpr double violating_worth = 0.5;
/// One case of a guard is only a variant of its transition.
constexpr double case_worth_divisor = 2;
/// A move that plans keep promising in vain must lose its pull.
constexpr double discount_per_attempt = 0.2;

}  // namespace frontier

namespace game {

/// Long traces are planned only a little beyond the ways known to lead to the transition.
constexpr std::size_t samples_ahead = 60;
/// A cost of 0 means that the transition was taken, so every miss costs more.
constexpr double least_miss = 1e-9;
/// In a plan the distance to the target is capped and scaled down, so that other open goals can outweigh it.
constexpr double most_plan_cost = 50.0;
constexpr double plan_cost_weight = 0.1;
/// Above every rank.
constexpr double hopeless_level = 1e9;
/// A move that needs the model's help counts for more than a forced one.
constexpr double cooperative_move_cost = 2.0;
/// The surrogate's error, as a share of how far a plan moves a margin, up to so many spreads. The error fades
/// once the plan has returned.
constexpr double error_share = 0.08;
constexpr double most_moved = 1;
constexpr double error_kept = 0.9;
/// In each sample. A run that has left the planned path may find back to it, since windows forget.
constexpr double recovery = 0.1;

}  // namespace game

namespace novelty {

/// Bounds memory, and the time to draw a rare one.
constexpr std::size_t most_behaviours = 20'000;
/// Pairs of outputs grow with the square of their number.
constexpr std::size_t most_pairs = 6;
/// As a share of the range seen, so that an extreme that creeps does not count as new.
constexpr double least_extreme_gain = 0.005;
/// An extreme that has moved is worth pushing again; less so if it only came sooner.
constexpr double staleness_after_further = 0.3;
constexpr double staleness_after_sooner = 0.8;
/// Rounding noise on a constant output must not be cut into levels.
constexpr double least_relative_width = 1e-9;
/// Whole numbers in a wider range are more likely a count than modes.
constexpr double most_modes = 64;
/// Between 32 and 64 levels span the values seen: enough to show headway, and few enough to be seen again.
constexpr int level_bits = 5;
/// In samples, plus a part of the trace: passing through a band is no stay.
constexpr std::size_t shortest_stay = 2;
constexpr std::size_t shortest_stay_divisor = 16;
/// A stay is in a band of 4 levels, so that a ripple does not end it.
constexpr int stay_band_bits = 2;
/// Pairs are of bands of 8 levels, since their combinations multiply.
constexpr int pair_band_bits = 3;
/// Each of the first occurrences of an event is new. Beyond these, only half an octave more is.
constexpr std::size_t occurrences_told_apart = 8;
/// An output's event is reaching this share of its range at either end, from the other half.
constexpr double excursion_share = 0.2;
/// Requirements often bound an output, so its extremes are the likelier start.
constexpr double extreme_chance = 0.6;
/// An extreme that is there from the start is most likely a bound.
constexpr std::size_t initial_samples = 2;
constexpr double initial_extreme_weight = 0.05;
/// The fruitless departures that halve the weight of an extreme: one failure says little.
constexpr double extreme_patience = 3;

}  // namespace novelty

namespace proposer {

/// Beyond this, fitting a surrogate would take longer than choosing a candidate may.
constexpr std::size_t most_points_planned = 3500;
/// A surrogate predicts jumps between modes badly.
constexpr double skip_modal_plan_chance = 0.8;
/// Constant inputs seldom move a mode, so for modes the corners can wait.
constexpr std::size_t simulations_before_modal_corners = 20;
/// Times the prior of a mutation. The floor keeps each in use, since another may pay later.
constexpr double mutation_promise = 0.5;
constexpr double mutation_floor = 0.15;
/// The best place for a change may lie after the focus.
constexpr double mutate_anywhere_chance = 0.2;
/// Rare, since only the last mutation is credited.
constexpr double further_mutation_chance = 0.1;
/// A run-up takes back only a part of the prefix, which is what made the record good.
constexpr double run_up_divisor = 4;
/// Steps scatter around the adapted size, which may be off.
constexpr double step_scatter_divisor = 2;
/// Otherwise a restart redraws one part of the old best, the rest of which may be right.
constexpr double fresh_restart_chance = 0.4;
/// A sequel starts from a rare behaviour; a mutation may push it further. Both are needed.
constexpr double explore_by_sequel_chance = 0.55;
/// More than a half, so that even a tiny step can round to the next whole number.
constexpr double whole_jitter = 0.6;
/// Meeting one condition on the inputs may break another, without end.
constexpr int most_solver_rounds = 6;

}  // namespace proposer

namespace tweak {

/// No coordinate is known to matter most.
constexpr Bandit::Arm kind{.promise = 0.05, .floor = 0.02};
/// In ranges. Other scales are reached by following up, or by mutations.
constexpr double least_step = 0.01;
constexpr double largest_step = 0.3;
/// A step that has helped grows, so that a long slope takes few simulations.
constexpr double growth = 2;
/// An output shows a change of input a little later: by up to so many samples, or more on a long trace.
constexpr std::size_t longest_lag = 2;
constexpr std::size_t samples_per_lag = 200;

}  // namespace tweak

namespace probes {

/// A probe seldom hits, and gives no sign of coming closer, so its floor matters most.
constexpr Bandit::Arm usual{.promise = 0.03, .floor = 0.012};
/// A walk among several switches, and a soak where an input has many levels.
constexpr Bandit::Arm likely{.promise = 0.03, .floor = 0.03};
/// A ramp where the requirements have a threshold to lead to, and a trip where a counter could wrap.
constexpr Bandit::Arm apt{.promise = 0.3, .floor = 0.05};
/// Without a counter there are only a few values to trip on.
constexpr Bandit::Arm trip{.promise = 0.01, .floor = 0.005};
/// Hidden state may lie behind a rare behaviour, but the best test is the likelier way to a goal.
constexpr double rare_start_chance = 0.4;
/// The inputs that did best so far need not be those that show a wrap.
constexpr double trip_afresh_chance = 0.3;
/// A ramp from the start can be gentlest.
constexpr double ramp_sequel_chance = 0.3;
/// As shares of the time left. The rest is for the release to take effect.
constexpr double shortest_soak = 0.6;
constexpr double longest_soak = 0.95;

}  // namespace probes

namespace pattern {

/// In samples looked at. Bounds the time of one try to some milliseconds.
constexpr std::size_t most_work = 1'000'000;
/// A choice that keeps clashing is likely doomed by an earlier one, which only a new try takes back.
constexpr int tries_per_choice = 8;
/// Of taking the first or the last of equally good samples.
constexpr double window_end_chance = 0.3;

}  // namespace pattern

namespace construction {

/// Keeping the pattern where it was lets a change to the rest be judged alone.
constexpr double as_in_parent_chance = 0.7;
/// Each further occurrence meets the model in another state, but may spoil what the candidate was to try.
constexpr double once_more_chance = 0.2;
/// These bound the time spent on a pattern that cannot be had: for a sample, a candidate and a pursuit.
constexpr int guesses = 24;
constexpr int most_solver_calls = 6;
constexpr int placements_tried = 4;
constexpr int most_failures = 4;

}  // namespace construction

namespace landmarks {

/// The width of a signed byte's positive values. A real signal must be far wider to be taken for a counter.
constexpr double narrowest_counter = 127;
constexpr double narrowest_real_counter = 32767;
/// The bits of signed and unsigned integers, and of a float's mantissa. Other powers of two are sizes of
/// buffers and fields, and less often trouble.
inline constexpr std::array word_bits{7, 8, 15, 16, 24, 31, 32};
constexpr double word_chance = 0.85;
/// Clocks count seconds, microseconds and, most often, milliseconds.
inline constexpr std::array clock_rates{1.0, 1e3, 1e3, 1e6};
/// Where there is a counter, most trips go to it. Most start before the power, so that it wraps during the
/// test.
constexpr double wrap_chance = 0.75;
constexpr double at_power_chance = 0.3;
constexpr double counting_chance = 0.3;
/// An input mostly visits its landmark, so that the model also sees it come and go.
constexpr double window_chance = 0.75;
/// Of a real range: the distance of a constant's neighbours.
constexpr double neighbour_share = 1e-3;
/// The other inputs may put a threshold out of reach.
constexpr int thresholds_tried = 4;
/// Models start at rest, and a first value far from it is a jump.
constexpr double from_rest_chance = 0.8;
/// The fault may lie beyond the threshold.
constexpr double ramp_on_chance = 0.8;

}  // namespace landmarks

namespace identification {

/// Outputs that the objective does not mention still reveal the plant's state, up to this many outputs in
/// all.
constexpr std::size_t wanted_effects = 5;
/// Earlier values that one prediction reads. The work of a fit grows with their square.
constexpr std::size_t most_history = 48;
/// Drawn evenly. Low orders are likelier, as they need less data.
constexpr std::array<std::size_t, 6> orders{1, 1, 2, 3, 5, 8};
/// Hinges let a surrogate bend. They add unknowns, so only low orders get them.
constexpr std::size_t highest_hinged_order = 3;
constexpr double hinge_chance = 0.6;
constexpr std::size_t hinges = 20;
/// The right ridge is not known, so it is drawn. Hinges overfit more easily, and need more.
constexpr double least_hinged_ridge = 1e-5;
constexpr double least_ridge = 1e-10;
constexpr double most_ridge = 1e-2;
/// Finding the nearest records must stay cheap, so only the latest are compared, on some of their samples.
constexpr std::size_t records_compared = 60;
constexpr std::size_t samples_compared = 100;
/// Bounds the work of a fit: the longer the grid, the fewer traces beside the reference.
constexpr std::size_t training_points = 1500;
constexpr std::size_t fewest_traces = 2;
constexpr std::size_t most_traces = 24;
/// This part of them is taken at random, since near traces alone say little about large changes.
constexpr std::size_t random_traces_divisor = 3;
/// The fit should be best near the reference, so a trace this far from it counts half.
constexpr double half_weight_distance = 0.2;
/// Judging a form takes one whole prediction for each.
constexpr std::size_t traces_tried = 6;
/// In spreads, so that a few wild samples do not decide between forms.
constexpr double largest_error = 10;
/// Keeps the logarithm of a perfect prediction finite.
constexpr double least_error = 1e-7;
/// New forms that challenge the last winner: more at first, when its win means little.
constexpr std::size_t early_simulations = 30;
constexpr int early_challengers = 3;
constexpr int late_challengers = 1;
/// With so many inputs that even the lowest order is slow to fit, there is one for every so many simulations.
constexpr std::size_t simulations_per_slow_challenger = 4;

}  // namespace identification

namespace surrogate {

/// The first form is linear, and of the lowest order that can oscillate with one output.
constexpr std::size_t first_order = 2;
constexpr double first_ridge = 1e-4;
/// A feature that hardly varies still gets this share of the mean ridge, and the equations stay solvable if
/// none varies.
constexpr double shared_ridge = 1e-3;
constexpr double least_diagonal = 1e-14;
/// Less is rounding noise, which standardising must not blow up.
constexpr double least_relative_deviation = 1e-12;
/// Unstable dynamics must not promise the moon: predictions stay within this many ranges of the values seen.
constexpr double extrapolation_room = 2;
/// A limit or a switch in a plant usually depends on few signals.
constexpr std::size_t most_hinge_terms = 3;
/// A sample missed by this many mean misses counts half in the second fit, as it may be a change of mode.
constexpr double outlier_misses = 2;

}  // namespace surrogate

namespace planner {

/// Work for one plan, in multiplications of the surrogate. It is counted, not timed, so that a seed means one
/// run on every machine.
constexpr double work = 3e7;
/// Rough allowances for the rest of a trial: copying, repairing and assessing.
constexpr std::size_t work_per_point = 60;
constexpr std::size_t work_per_comparison = 40;
constexpr std::size_t work_per_trial = 2000;
/// Those allow for a few inputs. Each further one is copied, repaired and compared as well.
constexpr std::size_t inputs_allowed_for = 8;
constexpr std::size_t work_per_input = 15;
/// Even the largest surrogate gets some.
constexpr std::size_t fewest_trials = 10;
/// Shares of the trials. The climb gets the rest, as it alone can shape detail.
constexpr double swarm_share = 0.3;
constexpr double simplifying_share = 0.15;
/// The share of its gain that a plan may give up to get simpler. How much is real is not known, so it is
/// drawn.
constexpr double least_gain_given_up = 0.03;
constexpr double most_gain_given_up = 0.5;
/// Keeping some trials of equal cost lets the plan drift across a plateau.
constexpr double sideways_chance = 0.2;
/// A small swarm in few dimensions, so that its trials make enough rounds to settle.
constexpr std::size_t particles = 12;
constexpr std::size_t most_pieces = 4;
/// Inputs that act from the start have longest to take effect.
constexpr double window_from_start_chance = 0.6;
/// A random level is on average at most half a range away, so the swarm can reach further than the radius.
constexpr double reach_per_radius = 2;
/// The slope serves one comparison at one sample, so most trials are mutations.
constexpr double slope_chance = 0.25;
/// The best place for a change may lie after the focus.
constexpr double mutate_anywhere_chance = 0.3;
/// Predictions are cheap, so changes that only help together are worth trying.
constexpr double further_mutation_chance = 0.25;
/// Relative. Near the root of the rounding error, where a forward difference is most exact.
constexpr double difference_step = 1e-7;
/// A step just far enough to meet the literal goes a little further, since repair and bends take some back.
constexpr double exact_step_chance = 0.3;
constexpr double most_overshoot = 1.5;
/// Other steps, in ranges at the steepest sample: from a touch to nearly all samples at an end of the range.
constexpr double least_slope_step = 0.003;
constexpr double most_slope_step = 300;

}  // namespace planner

namespace drawing {

/// A sequel that carries on may keep the trend, taken over a part of the prefix or more, in case that is what
/// helped.
constexpr double keep_trend_chance = 0.35;
constexpr double shortest_trend_divisor = 10;
/// It may also tilt, by this many nudges over a whole trace, since a sequel is only a part of one.
constexpr double tilt_chance = 0.35;
constexpr double tilt_nudges = 5;
/// Independent draws would seldom move inputs in step.
constexpr double together_chance = 0.3;
/// An input of few whole values is likely a switch, which has no trend to carry on.
constexpr double widest_switch = 10;
constexpr double switch_carry_on_chance = 0.2;
constexpr double carry_on_chance = 0.45;
/// The chance of a burst is weight / (delay + simulations): hard swings show most while the plant is unknown.
constexpr double burst_weight = 9;
constexpr double burst_delay = 15;
/// The chance of a corner is weight / (delay + corners tried), since there may be too many to try.
constexpr double corner_weight = 3.2;
constexpr double corner_delay = 8;
/// A restart must leave its valley, so it redraws something large: the parameters, or a long window of one
/// input or all, often from the start or at one level.
constexpr double redraw_parameters_chance = 0.6;
constexpr double shortest_window = 0.3;
constexpr double window_from_start_chance = 0.3;
constexpr double all_inputs_chance = 0.4;
constexpr double constant_window_chance = 0.4;

}  // namespace drawing

namespace waveforms {

/// Shapes that hold a level and swing far are likeliest, since they drive a plant furthest.
constexpr double constant_weight = 3;
constexpr double pieces_weight = 5;
constexpr double square_weight = 2.5;
constexpr double burst_weight = 2;
/// One event, or a gradual change, for what those would miss.
constexpr double step_weight = 1.5;
constexpr double pulse_weight = 1;
constexpr double ramp_weight = 0.8;
constexpr double ramps_weight = 0.7;
constexpr double sine_weight = 0.7;
/// Time scales are mostly slow, as plants are, but now and then as fast as the samples allow.
constexpr double slow_chance = 0.65;
constexpr double shortest_slow_divisor = 40;
/// Pieces may swing between the ends, for the most effect, or else stay inside, where a model may not
/// saturate.
constexpr double alternating_chance = 0.4;
constexpr double inside_chance = 0.4;
/// A short period repeats on the samples only if it is whole.
constexpr double longest_whole_period = 12;
/// An even wave is strongest at its own frequency; an uneven one also shifts the mean.
constexpr double even_duty_chance = 0.6;
constexpr double least_duty = 0.1;
constexpr double most_duty = 0.9;
/// A level is drawn by lot. Lots up to these bounds give the low end, the high end and the value nearest 0,
/// where faults gather; the rest give any value.
constexpr double level_lots = 1.2;
constexpr double low_end_lots = 0.25;
constexpr double high_end_lots = 0.5;
constexpr double zero_lots = 0.55;
/// Nudges, as fractions of a range. Tiny ones help only close to a goal, so they are rare.
constexpr double coarse_nudge_chance = 0.85;
constexpr double least_coarse_nudge = 0.01;
constexpr double least_nudge = 0.0003;
constexpr double largest_nudge = 0.6;
/// A ramp from end to end crosses every threshold.
constexpr double ramp_at_end_chance = 0.7;
/// As a share of the window. A faster one is much like a step.
constexpr double shortest_ramp = 0.1;
/// A burst mixes pieces of many lengths and a few inner levels, to stir a plant at many frequencies.
constexpr double shortest_burst_divisor = 60;
constexpr double longest_burst_divisor = 5;
constexpr double inner_burst_level_chance = 0.15;

}  // namespace waveforms

namespace mutation {

/// How often a mutation is tried before anything is known. Those that suit only some inputs get less.
constexpr double prior = 0.1;
constexpr double rarer_divisor = 2;
/// Setting a window can make any input, piece by piece.
constexpr double set_window_factor = 2;
/// What happens sooner leaves time to go further.
constexpr double hasten_factor = 1.5;
/// Times the root of the number of parameters, so that many do not crowd out the inputs.
constexpr double parameter_prior = 0.15;
/// A tiny part of the longest duration rarely changes anything, so it is rarely drawn.
constexpr double long_duration_chance = 0.9;
constexpr double shortest_long_divisor = 60;
/// Some changes help only if they last.
constexpr double window_to_end_chance = 0.1;
/// The simplest cycle has two pieces; others have three, or a few more.
constexpr double two_piece_cycle_chance = 0.7;
constexpr std::size_t longer_cycles = 3;
/// A cycle of whole pieces repeats without cutting one short.
constexpr double whole_pieces_chance = 0.6;
/// Stretching the whole trace keeps a rhythm regular, as a resonance needs.
constexpr double stretch_all_chance = 0.7;
/// At its end, so that on average a tilt moves an input as far as a nudge does.
constexpr double tilt_offsets = 2;
/// Holding a level for longer is tried a little more than starting it sooner, which changes what led up to
/// it.
constexpr double extend_forwards_chance = 0.6;
/// Scaling mostly keeps the shape of the whole input. Its factor spans more than a nudge, and its mean may
/// move too.
constexpr double scale_all_chance = 0.6;
constexpr double scale_nudges = 3;
constexpr double scale_shift_chance = 0.3;
/// Parameters may be coupled, so that only a joint step helps.
constexpr double all_parameters_chance = 0.4;
/// Nudges alone would stay in one valley.
constexpr double redraw_parameter_chance = 0.3;
/// Some effects need several inputs to change in the same window, though not always all.
constexpr double several_inputs_chance = 0.25;
constexpr double join_in_chance = 0.8;
/// Of each input leaving its course during the pause between two repeats.
constexpr double recover_chance = 0.7;
/// What is repeated may hold its own recovery.
constexpr double no_pause_chance = 0.4;

}  // namespace mutation

}  // namespace atest::tuning
