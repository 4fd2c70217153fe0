#include "model/pooled_model.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/self_check.hpp"
#include "spec/queries.hpp"
#include "support/error.hpp"
#include "support/log.hpp"

namespace atest {
namespace {

void write_rows(const std::vector<Feed>& feeds, const Trace& trace, std::span<double> rows) {
    for (std::size_t column = 0; column < feeds.size(); ++column) {
        const Feed& feed = feeds[column];
        const double* source = feed.signal ? trace[*feed.signal].data() : &feed.constant;
        const std::size_t stride = feed.signal ? 1 : 0;
        for (std::size_t cell = column; cell < rows.size(); cell += feeds.size(), source += stride) {
            rows[cell] = *source;
        }
    }
}

void read_rows(std::span<const double> rows, const std::vector<SignalId>& signals, Trace& trace) {
    for (std::size_t column = 0; column < signals.size(); ++column) {
        double* target = trace[signals[column]].data();
        for (std::size_t cell = column; cell < rows.size(); cell += signals.size()) {
            *target++ = rows[cell];
        }
    }
}

/// A fault may have any cause, so only the first few are put down to a missing stop time.
constexpr std::size_t most_stop_time_searches = 3;

/// The monitor must see what the model is given, whoever made the trace.
void round_as_received(const std::vector<Feed>& feeds, Trace& trace) {
    for (const Feed& feed : feeds) {
        if (feed.signal && feed.narrows()) {
            for (double& value : trace[*feed.signal]) {
                value = feed.received(value);
            }
        }
    }
}

Wiring with_changing_inputs(const Binding& binding) {
    Wiring wiring = binding.wiring;
    wiring.inputs.clear();
    for (std::size_t column = 0; column < binding.inputs.size(); ++column) {
        const std::optional<SignalId> id = binding.inputs[column].signal;
        if (id && binding.spec[*id].role == Role::input) {
            wiring.inputs.push_back(binding.wiring.inputs[column]);
        }
    }
    return wiring;
}

std::size_t valid_samples(const Simulation& simulation) {
    return !simulation.finished ? 0 : simulation.fault ? simulation.fault->sample : simulation.trace.length();
}

}  // namespace

PooledModel::PooledModel(std::unique_ptr<ModelLoader> loader, const ModelOptions& options,
                         const Specification& spec)
    : location_(options.location),
      loader_(std::move(loader)),
      pool_(*loader_, options.jobs, options.timeout_seconds) {
    const ModelInterface interface = loader_->interface(pool_.announcement());
    binding_ = bind_signals(interface, options, spec);
    binding_.wiring.conditions.feedthrough = options.feedthrough && interface.delays_inputs;
    offered_ = {.reuse_process = !options.fresh_process,
                .reuse_instance = interface.resettable,
                .snapshots = interface.snapshots && options.snapshots};
    if (!interface.stepwise) {
        pool_.time_limit().expect_whole_signals();
    }
    const Wiring changing = with_changing_inputs(binding_);
    if (changing.conditions.feedthrough) {
        input_timing_ = InputTiming::fed_through;
    } else if (interface.delays_inputs && (!changing.inputs.empty() || has_parts(kind_of_model(location_)))) {
        input_timing_ = InputTiming::late;
    }
    for (const auto& warnings : {interface.warnings, loader_->review(changing), binding_.warnings}) {
        for (const std::string& warning : warnings) {
            warnings_.push_back(warn(warning));
        }
    }
    if (!options.fmu.empty() && !loader_->has_fmu()) {
        warnings_.push_back(warn("ignoring what only an FMU takes:" + options.fmu.text()));
    }
    if (options.instrument && pool_.board().instrumented_code().libraries.empty()) {
        warnings_.push_back(
            warn("--instrument found no FMU with sources\n"
                 "build a library with -g -fsanitize-coverage=trace-pc,trace-cmp instead"));
    }
    stop_time_count_ = loader_->stop_times(binding_.wiring, 0).size();
    if (stop_time_count_ > 0) {
        longest_run_ = test_length(binding_.spec);
    }
    rewire();
}

void PooledModel::run(std::span<Simulation> batch) {
    simulate(batch);
    for (const Simulation& simulation : batch) {
        show_first_fault(simulation);
    }
    show_first_warning();
}

void PooledModel::run_with_feedthrough(std::span<Simulation> batch) {
    if (batch.empty()) {
        return;
    }
    for (Simulation& simulation : batch) {
        simulation.fresh = true;
    }
    const bool before = std::exchange(binding_.wiring.conditions.feedthrough, true);
    rewire();
    simulate_as_wired(batch);
    binding_.wiring.conditions.feedthrough = before;
    rewire();
}

void PooledModel::stop_snapshots() {
    offered_.snapshots = false;
    if (std::exchange(allowed_.snapshots, false)) {
        pool_.retire_used_workers();
    }
}

void PooledModel::rewire() {
    pool_.retire_used_workers();
    Wiring& wiring = binding_.wiring;
    if (stop_time_count_ > 0) {
        const double last_sample_time = static_cast<double>(longest_run_ - 1) * wiring.period;
        wiring.conditions.stop_after =
            loader_->stop_times(wiring, last_sample_time)[declared_stop_.value_or(0)];
        wiring.conditions.stop_declared = declared_stop_.has_value();
    }
    pool_.board().post_wiring(wiring);
}

/// No description says whether a model needs a stop time, and declaring one changes what some others compute.
bool PooledModel::mend_with_stop_time(const Simulation& failed) {
    const auto attempt = [&](std::optional<std::size_t> stop) {
        declared_stop_ = stop;
        rewire();
        Simulation trial{.trace = failed.trace, .fresh = true};
        simulate_as_wired({&trial, 1});
        return valid_samples(trial);
    };
    std::optional<std::size_t> best;
    std::size_t furthest = attempt(std::nullopt);
    for (std::size_t stop = 0; stop < stop_time_count_ && furthest < failed.trace.length(); ++stop) {
        if (const std::size_t reached = attempt(stop); reached > furthest) {
            furthest = reached;
            best = stop;
        }
    }
    declared_stop_ = best;
    rewire();
    if (best) {
        log::detail(fmt::format("{} needs a stop time, and is given {:g} s after its start", location_,
                                binding_.wiring.conditions.stop_after));
    }
    return best.has_value();
}

void PooledModel::simulate(std::span<Simulation> batch) {
    const std::size_t longest_before = longest_run_;
    for (Simulation& simulation : batch) {
        round_as_received(binding_.inputs, simulation.trace);
        round_as_received(binding_.parameters, simulation.trace);
        longest_run_ = std::max(longest_run_, simulation.trace.length());
    }
    if (stop_time_count_ > 0 && longest_run_ > longest_before) {
        rewire();
    }
    simulate_as_wired(batch);

    // Trying a hang again and again would take too long.
    const auto failed = std::ranges::find_if(batch, [](const Simulation& simulation) {
        return simulation.fault && simulation.fault->kind != FaultKind::timeout;
    });
    if (failed != batch.end() && stop_time_count_ > 0 && !declared_stop_ &&
        stop_time_searches_++ < most_stop_time_searches && mend_with_stop_time(*failed)) {
        simulate_as_wired(batch);
    }
}

void PooledModel::simulate_as_wired(std::span<Simulation> batch) {
    const bool fresh = std::ranges::any_of(batch, &Simulation::fresh);
    if (fresh || !allowed_.reuse_process) {
        pool_.retire_used_workers();
    }
    pool_.board().shortcuts() = fresh ? Shortcuts{.reuse_process = allowed_.reuse_process} : allowed_;

    while (!batch.empty()) {
        const std::size_t count = post(batch);
        auto faults = pool_.run_jobs();
        for (std::size_t number = 0; number < count; ++number) {
            auto fault = faults.extract(number);
            batch[number].fault = fault ? std::optional(std::move(fault.mapped())) : std::nullopt;
            collect(pool_.board().jobs()[number], batch[number]);
        }
        batch = batch.subspan(count);
    }
}

SelfCheck PooledModel::check_itself(const Trace& first, const Trace& second) {
    const TrialRunner run_trial = [this](Simulation& simulation, const Shortcuts& shortcuts) {
        allowed_ = shortcuts;
        simulate({&simulation, 1});
    };
    SelfCheckOutcome outcome =
        check_model(run_trial, offered_, signals_with_role(spec(), Role::input), first, second);
    allowed_ = outcome.allowed;
    if (outcome.report.failed) {
        show_first_fault(*outcome.report.failed);
    }
    for (const std::string& warning : outcome.report.warnings) {
        warnings_.push_back(warn(warning));
    }
    show_first_warning();
    outcome.report.warnings = take_warnings();
    if (const std::string printed = pool_.board().printed(0).last_lines(); !printed.empty()) {
        log::detail(
            fmt::format("{} printed, in the last simulation of the self-check:\n{}", location_, printed));
    }
    // Code that runs once in a process must run again in a simulation that counts.
    if (!instrumented_code().libraries.empty()) {
        pool_.retire_used_workers();
    }
    return outcome.report;
}

std::size_t PooledModel::post(std::span<const Simulation> batch) {
    Board& board = pool_.board();
    board.clear_jobs();
    for (const Simulation& simulation : batch) {
        const std::size_t length = simulation.trace.length();
        Job* job = board.add_job(Samples::value_count(binding_.wiring, length));
        if (job == nullptr) {
            break;
        }
        job->length = length;
        job->watched_sample = simulation.watched_sample;
        // A snapshot's footprint must serve a simulation that watches any later sample.
        job->shared_prefix = std::min({simulation.shared_prefix, length, job->watched_sample});
        if (length == 0) {
            job->claim(0);
            job->finished = true;
            continue;
        }
        const Samples samples = board.samples(*job, binding_.wiring);
        write_rows(binding_.parameters, simulation.trace, samples.parameters());
        write_rows(binding_.inputs, simulation.trace, samples.inputs(0, length));
    }
    if (board.jobs().empty()) {
        throw InputError(fmt::format(
            "{}: error: a simulation of {} samples holds more than {} values; shorten the horizon", location_,
            batch.front().trace.length(), Board::value_capacity));
    }
    return board.jobs().size();
}

void PooledModel::collect(Job& job, Simulation& simulation) const {
    Trace& trace = simulation.trace;
    simulation.finished = job.finished;
    simulation.steps = 0;
    simulation.resumed = job.finished && job.resumed_at > 0;
    if (!job.finished) {
        return;
    }
    const Samples samples = pool_.board().samples(job, binding_.wiring);
    const std::size_t done = std::min(samples.next(), trace.length());
    simulation.steps = done - std::min(job.resumed_at, done);
    read_rows(samples.outputs(0, done), binding_.outputs, trace);
    if (job.footprint != nullptr) {
        simulation.footprint = job.footprint->copy();
    }
    for (const Binding::Echo& echo : binding_.echoes) {
        std::ranges::fill(trace[echo.signal], echo.value);
    }
    if (simulation.fault) {
        // A model can also fail after its last step, as the run is destroyed.
        simulation.fault->sample = std::min(done, trace.length() - 1);
        name_output_that_is_not_finite(samples, *simulation.fault);
    }
    check_output_types(simulation);
    if (simulation.fault) {
        for (const SignalId output : binding_.outputs) {
            std::ranges::fill(trace[output].subspan(simulation.fault->sample), 0);
        }
    }
}

void PooledModel::name_output_that_is_not_finite(const Samples& samples, ModelFault& fault) const {
    const std::span<const double> row = samples.outputs(fault.sample);
    const auto value = std::ranges::find_if(row, [](double output) { return !std::isfinite(output); });
    if (fault.kind == FaultKind::not_finite && value != row.end()) {
        const std::string& name = binding_.spec.signals[index_of(binding_.outputs[value - row.begin()])].name;
        fault.message.replace(
            0, fault.message.find('\n'),
            fmt::format("the output '{}' is {}", name, std::isnan(*value) ? "NaN" : "infinite"));
    }
}

/// Automata rely on the declared types: to them, nothing lies between `gear <= 1` and `gear >= 2`.
void PooledModel::check_output_types(Simulation& simulation) const {
    for (const SignalId output : binding_.outputs) {
        const Signal& signal = binding_.spec.signals[index_of(output)];
        if (signal.type == ValueType::real) {
            continue;
        }
        const auto valid = simulation.trace[output].first(simulation.fault ? simulation.fault->sample
                                                                           : simulation.trace.length());
        // Whole outputs seldom change, so only changes are looked at.
        const auto value = std::find_if(valid.begin(), valid.end(), [&, checked = 0.0](double seen) mutable {
            return seen != std::exchange(checked, seen) && !can_hold(signal.type, seen);
        });
        if (value != valid.end()) {
            simulation.fault = {FaultKind::error, static_cast<std::size_t>(value - valid.begin()),
                                fmt::format("the output '{}' is {}, but the specification declares it {}",
                                            signal.name, *value, type_word(signal.type))};
        }
    }
}

/// At once and in full, with its traceback: the summary comes late, and has room only for the cause.
void PooledModel::show_first_fault(const Simulation& simulation) {
    if (simulation.fault && !std::exchange(fault_shown_, true)) {
        warn(fmt::format("first failure, at sample {}: {}", simulation.fault->sample,
                         simulation.fault->message));
    }
}

void PooledModel::show_first_warning() {
    for (std::size_t worker = 0; worker < parallelism() && !warning_shown_; ++worker) {
        const auto& text = pool_.board().mailbox(worker).warning;
        if (text.front() != '\0') {
            warnings_.push_back(warn({text.begin(), std::ranges::find(text, '\0')}));
            warning_shown_ = true;
        }
    }
}

std::string PooledModel::warn(const std::string& message) const {
    std::string warning = fmt::format("{}: warning: {}", location_, message);
    log::warning(warning);
    return warning;
}

}  // namespace atest
