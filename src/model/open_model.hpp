#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/code/code_coverage.hpp"
#include "model/fmi/fmu_options.hpp"
#include "model/interface.hpp"
#include "model/model_kind.hpp"
#include "model/simulator.hpp"

namespace atest {

struct ModelOptions {
    std::string location;                    ///< a file of some ModelKind, or exec:COMMAND
    std::map<std::string, double> settings;  ///< fixed values of the model's parameters
    std::string interpreter;                 ///< for X.py and X.m; empty for the usual one
    std::size_t jobs = 1;
    std::optional<double> timeout_seconds;  ///< for one simulation
    /// These replace all other ranges. A name that only the model knows is added to the specification.
    std::map<std::string, Range> ranges;
    /// False where the inputs are given, not searched: they then need no ranges.
    bool searching = true;
    bool snapshots = true;              ///< if not, every simulation runs from time 0
    bool fresh_process = false;         ///< for every simulation
    bool feedthrough = false;           ///< the outputs of an FMU's sample reflect the inputs of that sample
    std::vector<std::string> replaced;  ///< locations that were given before this one
    FmuOptions fmu;
    bool instrument = false;  ///< FMUs with sources are compiled so that their code guides the search
};

/// What the check at start-up found.
struct SelfCheck {
    bool deterministic = true;
    bool snapshots = false;  ///< offered and found faithful
    std::size_t simulations = 0;
    std::size_t steps = 0;
    std::vector<std::string> warnings;  ///< with those of opening the model; already printed
    std::optional<Simulation> failed;   ///< the first simulation of the check in which the model failed
};

/// When an input first shows in the outputs.
enum class InputTiming {
    own,          ///< as the model's code has it, or no input ever changes
    late,         ///< in the next sample
    fed_through,  ///< in its own sample, under --feedthrough
};

class Model : public Simulator {
public:
    /// The specification that it was opened with, and the directions and ranges that only the model knows.
    virtual const Specification& spec() const = 0;

    /// Runs `first`, `second` and `first` again, and turns on the shortcuts that prove faithful.
    virtual SelfCheck check_itself(const Trace& first, const Trace& second) = 0;
    /// The warnings printed since the self-check, or since the last call.
    virtual std::vector<std::string> take_warnings() = 0;

    /// Its libraries last as long as the model.
    virtual InstrumentedCode instrumented_code() const = 0;

    virtual InputTiming input_timing() const = 0;
    /// Runs fresh simulations as under --feedthrough. Faults are not shown, and later runs are as before.
    virtual void run_with_feedthrough(std::span<Simulation> batch) = 0;
};

/// Starts the workers and binds the signals by name. Throws InputError if the model cannot be loaded, does
/// not fit, or an input is left without a range.
std::unique_ptr<Model> open_model(const ModelOptions& options, const Specification& spec);

/// Empty unless --model was given several times.
std::optional<std::string> replacement_warning(const ModelOptions& options);

/// The parameters to which --set gives a text. Runs none of the model's code. Throws InputError.
std::vector<std::string> string_parameters(const ModelOptions& options);

/// Of a model that has been opened: its own file, and all that a system names.
std::vector<std::filesystem::path> files_of_model(const std::string& location);

/// The signals of a model. Throws InputError if it cannot be loaded.
ModelInterface describe_model(const ModelOptions& options);

}  // namespace atest
