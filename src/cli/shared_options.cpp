#include "cli/shared_options.hpp"

#include <fmt/format.h>

#include "cli/values.hpp"

namespace atest::cli {

Option spec_argument(std::filesystem::path& path) {
    return {"SPEC", "", "The specification, a .stl file", store_text(path), Occurrence::required};
}

std::vector<Option> model_options(ModelOptions& model, Occurrence occurrence) {
    constexpr std::size_t most_jobs = 1024;
    return {
        {"--model", "M", "X.so, X.fmu, X.py, X.m or exec:COMMAND", store_text(model.location), occurrence},
        {"--interpreter", "PROGRAM", "What runs X.py or X.m (default: python3, octave)",
         store_text(model.interpreter)},
        {"--jobs", "N", "Simulations to run at once (default: 1)", store_count(model.jobs, 1, most_jobs)},
        {"--sim-timeout", "SECONDS", "A simulation that takes longer is a failure of the model",
         store_seconds(model.timeout_seconds)},
    };
}

Option out_option(std::filesystem::path& folder) {
    return {"--out", "DIR", fmt::format("Where to write the results (default: {})", folder.string()),
            store_text(folder)};
}

}  // namespace atest::cli
