#include "cli/shared_options.hpp"

#include <fmt/format.h>

#include <set>

#include "cli/values.hpp"
#include "spec/time.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "trace/titles.hpp"

namespace atest::cli {
namespace {

double parse_solver_tolerance(const std::string& value) {
    const double tolerance = parse_real(value);
    if (tolerance <= 0 || tolerance >= 1) {
        throw InputError(fmt::format("expected a number above 0 and below 1, got {}", in_quotes(value)));
    }
    return tolerance;
}

/// Unlike a duration, it may be 0 or negative.
double parse_start_time(const std::string& value) {
    const bool negative = value.starts_with('-');
    const std::optional<double> time = parse_duration(std::string_view(value).substr(negative ? 1 : 0));
    if (!time) {
        throw InputError(fmt::format("expected a time, such as 0, -2.5s or 800ms, got {}", in_quotes(value)));
    }
    return negative ? 0 - *time : *time;
}

}  // namespace

Option spec_argument(std::filesystem::path& path) {
    return {"SPEC", "", "The specification, a .stl file", store_text(path), Occurrence::required};
}

std::vector<Option> model_options(ModelOptions& model, Occurrence occurrence) {
    constexpr std::size_t most_jobs = 1024;
    const auto choose_model = [&model](const std::string& location) {
        if (!model.location.empty()) {
            model.replaced.push_back(model.location);
        }
        std::erase(model.replaced, location);
        model.location = location;
    };
    return {
        {"--model", "M", "X.so, X.fmu, X.py, X.m, X.system, X.ssp, X.ssd or exec:COMMAND", choose_model,
         occurrence, true},
        {"--interpreter", "PROGRAM", "What runs X.py or X.m (default: python3, octave)",
         store_text(model.interpreter)},
        {"--jobs", "N", "Simulations to run at once (default: 1)", store_count(model.jobs, 1, most_jobs)},
        {"--sim-timeout", "SECONDS", "A simulation that takes longer is a failure of the model",
         store_seconds(model.timeout_seconds)},
        {"--no-snapshots", "", "Run every simulation from time 0, even if the model can save its state",
         [&model](const std::string&) { model.snapshots = false; }},
        {"--fresh-process", "", "Give every simulation a new process, for a model with global state",
         store_flag(model.fresh_process)},
        {"--feedthrough", "", "Let the outputs of an FMU's sample reflect the inputs of that same sample",
         store_flag(model.feedthrough)},
        {"--model-exchange", "", "Integrate an FMU with CVODE, even if it offers co-simulation too",
         store_flag(model.fmu.model_exchange)},
        {"--instrument", "", "Compile an FMU from its sources, so that its code guides the search",
         store_flag(model.instrument)},
        {"--solver-tolerance", "X", "The relative tolerance of an FMU's solver (default: the FMU's)",
         [&model](const std::string& value) { model.fmu.solver_tolerance = parse_solver_tolerance(value); }},
        {"--start-time", "T", "An FMU's time at the first sample (default: the FMU's)",
         [&model](const std::string& value) { model.fmu.start_time = parse_start_time(value); }},
    };
}

std::vector<Option> spec_options(SpecOverrides& overrides) {
    return {
        {"--requirement", "NAME", "Use this requirement alone (repeatable; default: all)",
         append_text(overrides.requirements), Occurrence::any_number},
        {"--horizon", "T", "The time of a test's last sample: 30, 2.5s, 800ms",
         store_text(overrides.horizon)},
        {"--period", "T", "The time between two samples", store_text(overrides.period)},
        {"--range", "NAME=LO:HI", "The range of a signal (repeatable)", append_text(overrides.ranges),
         Occurrence::any_number},
        {"--set", "NAME=VALUE",
         "Fix a constant, or a parameter of the specification or the model (repeatable)",
         append_text(overrides.settings), Occurrence::any_number},
    };
}

std::vector<Option> time_options(CsvOptions& csv) {
    const auto set_unit = [&csv](const std::string& text) {
        const std::vector<std::string_view> symbols{"ns", "us", "ms", "s", "min", "h"};
        const auto per_second = log_units_per_second(text);
        // For any other text, the choice throws the usual error.
        csv.time_unit = per_second ? per_second : log_units_per_second(symbols[parse_choice(text, symbols)]);
    };
    return {{"--time-column", "NAME", "The column of times, or none (default: found by its title)",
             store_text(csv.time_column)},
            {"--time-unit", "UNIT", "ns, us, ms, s, min or h (default: the file's, or s)", set_unit}};
}

std::vector<Option> goal_options(GoalOptions& goals) {
    const auto choose = [&goals, chosen = std::set<Criterion>()](const std::string& value) mutable {
        chosen.insert(parse_named<Criterion>(value));
        goals.criteria.assign(chosen.begin(), chosen.end());
        goals.criteria_are_named = true;
    };
    return {
        {"--criterion", "C", "location, transition, case or obligation (repeatable; default: all)", choose,
         Occurrence::any_number},
        {"--max-locations", "N",
         fmt::format("Build a larger automaton on demand, with unknown totals (default: {})",
                     goals.automaton.max_locations),
         store_count(goals.automaton.max_locations, 1, UINT32_MAX)},
    };
}

Option out_option(std::filesystem::path& folder) {
    return {"--out", "DIR", fmt::format("Where to write the results (default: {})", folder.string()),
            [&folder](const std::string& value) {
                if (value.empty()) {
                    throw InputError("expected a folder, got an empty name");
                }
                folder = value;
            }};
}

}  // namespace atest::cli
