#include "model/fmi/fmu_backend.hpp"

#include <algorithm>
#include <map>

#include "model/fmi/calls.hpp"
#include "model/fmi/stepping.hpp"

namespace atest {
namespace {

/// The wired elements of one variable. An array crosses the interface whole.
struct Transfer {
    struct Link {
        std::size_t element = 0;
        std::size_t column = 0;
    };

    const FmuVariable* variable = nullptr;
    std::vector<double> values;
    std::vector<Link> links;
};

std::vector<Transfer> plan_transfers(const FmuDescription& fmu, const std::vector<std::size_t>& signals) {
    std::vector<Transfer> transfers;
    std::map<std::size_t, std::size_t> of_variable;
    for (std::size_t column = 0; column < signals.size(); ++column) {
        const FmuElement& element = fmu.elements[signals[column]];
        const auto [entry, added] = of_variable.emplace(element.variable, transfers.size());
        if (added) {
            transfers.push_back({&fmu.variables[element.variable], fmu.variables[element.variable].start});
        }
        transfers[entry->second].links.push_back({element.index, column});
    }
    return transfers;
}

/// The part of a run's state that the FMU does not hold.
struct FmuProgress {
    std::vector<double> held_inputs;  ///< for the step from the last sample to the next
    std::optional<double> stopped_at;
};

/// A saved state is good only for the instance that made it, so it keeps that instance alive.
struct FmuSnapshot : Snapshot {
    FmuSnapshot(const FmiCalls& fmi, std::shared_ptr<void> owner, FmuProgress reached)
        : calls(fmi),
          instance(std::move(owner)),
          state(fmi.save(instance.get())),
          progress(std::move(reached)) {}
    ~FmuSnapshot() override { calls.free_state(instance.get(), state); }

    const FmiCalls& calls;
    std::shared_ptr<void> instance;
    void* state;
    FmuProgress progress;
};

/// FMI forbids reading between a set and the next step. So the inputs of a sample wait until its outputs
/// are read, and the step that follows them is taken only when the next sample is asked for.
class FmuBackend : public Backend {
public:
    FmuBackend(const FmuDescription& fmu, const std::filesystem::path& folder, const std::string& library)
        : fmu_(fmu),
          library_(fmu, folder, library),
          calls_(fmu.version == 2 ? fmi2_calls(library_) : fmi3_calls(library_)) {}

    void connect(const Wiring& wiring) override {
        calls_per_sample_ = plan_stepping(fmu_, wiring.period).calls;
        step_size_ = wiring.period / static_cast<double>(calls_per_sample_);
        inputs_ = plan_transfers(fmu_, wiring.inputs);
        outputs_ = plan_transfers(fmu_, wiring.outputs);
        for (Transfer& transfer : plan_transfers(fmu_, wiring.parameters)) {
            (transfer.variable->structural ? structural_ : parameters_).push_back(std::move(transfer));
        }
    }

    void start(std::span<const double> parameters, bool reuse_instance) override {
        reusing_ = reuse_instance;
        if (reuse_instance && instance_.use_count() == 1) {
            calls_->reset(instance_.get());
        } else {
            instantiate();
        }
        if (!structural_.empty()) {
            calls_->enter_configuration(instance_.get());
            write(structural_, parameters);
            calls_->exit_configuration(instance_.get());
        }
        write(parameters_, parameters);
        progress_.stopped_at.reset();
    }

    void advance(Samples& samples, std::size_t end) override {
        for (std::size_t sample = samples.next(); sample < end; ++sample) {
            const std::span<const double> inputs = samples.inputs(sample);
            if (sample == 0) {
                initialize(inputs);
            } else {
                step_to(sample);
            }
            read(samples.outputs(sample));
            progress_.held_inputs.assign(inputs.begin(), inputs.end());
            samples.commit();
        }
    }

    void finish() override {
        // An instance that has asked to stop is not worth the risk of a reset.
        if (!reusing_ || progress_.stopped_at) {
            instance_.reset();
        }
    }

    std::unique_ptr<Snapshot> save() override {
        return std::make_unique<FmuSnapshot>(*calls_, instance_, progress_);
    }

    void resume(const Snapshot& snapshot) override {
        const auto& saved = static_cast<const FmuSnapshot&>(snapshot);
        instance_ = saved.instance;
        calls_->restore(instance_.get(), saved.state);
        progress_ = saved.progress;
    }

    bool snapshots_survive_start() const override { return !fmu_.once_per_process; }

private:
    void instantiate() {
        instance_.reset();
        void* handle = calls_->instantiate();
        if (handle == nullptr) {
            throw ModelFailure("the FMU could not be instantiated");
        }
        instance_ = {handle, [this](void* instance) { calls_->release(instance); }};
    }

    void initialize(std::span<const double> inputs) {
        calls_->enter_initialization(instance_.get());
        write(inputs_, inputs);
        calls_->exit_initialization(instance_.get());
    }

    /// By multiplying, as a sum would drift.
    double time_of(std::size_t call) const {
        return fmu_.start_time + static_cast<double>(call) * step_size_;
    }

    void step_to(std::size_t sample) {
        const std::size_t end = sample * calls_per_sample_;
        if (!progress_.stopped_at) {
            write(inputs_, progress_.held_inputs);
        }
        for (std::size_t call = end - calls_per_sample_; call < end && !progress_.stopped_at; ++call) {
            progress_.stopped_at = calls_->step(instance_.get(), time_of(call), step_size_);
        }
        if (progress_.stopped_at && !(*progress_.stopped_at >= time_of(end) - 1e-6 * step_size_)) {
            throw ModelFailure(
                fmt::format("the FMU ended the simulation at {:g} s; if it is meant to, shorten the horizon",
                            *progress_.stopped_at));
        }
    }

    void write(std::vector<Transfer>& transfers, std::span<const double> row) {
        for (Transfer& transfer : transfers) {
            for (const Transfer::Link& link : transfer.links) {
                transfer.values[link.element] = row[link.column];
            }
            calls_->set(instance_.get(), *transfer.variable, transfer.values);
        }
    }

    void read(std::span<double> row) {
        for (Transfer& transfer : outputs_) {
            calls_->get(instance_.get(), *transfer.variable, transfer.values);
            for (const Transfer::Link& link : transfer.links) {
                row[link.column] = transfer.values[link.element];
            }
        }
    }

    const FmuDescription& fmu_;
    FmuLibrary library_;
    std::unique_ptr<FmiCalls> calls_;
    std::shared_ptr<void> instance_;
    bool reusing_ = false;
    FmuProgress progress_;

    std::size_t calls_per_sample_ = 1;
    double step_size_ = 1;
    std::vector<Transfer> inputs_;
    std::vector<Transfer> outputs_;
    std::vector<Transfer> parameters_;
    std::vector<Transfer> structural_;
};

}  // namespace

std::unique_ptr<Backend> load_fmu(const FmuDescription& description, const std::filesystem::path& folder,
                                  const std::string& library) {
    return std::make_unique<FmuBackend>(description, folder, library);
}

}  // namespace atest
