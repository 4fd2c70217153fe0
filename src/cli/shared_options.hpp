#pragma once

#include <filesystem>
#include <vector>

#include "cli/command.hpp"
#include "model/open_model.hpp"

/// Options that several commands take. The targets must outlive the options.
namespace atest::cli {

/// The positional argument SPEC.
Option spec_argument(std::filesystem::path& path);

/// --model, --interpreter, --jobs and --sim-timeout.
std::vector<Option> model_options(ModelOptions& model, Occurrence occurrence = Occurrence::required);

Option out_option(std::filesystem::path& folder);

}  // namespace atest::cli
