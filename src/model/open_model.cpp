#include "model/open_model.hpp"

#include <fmt/format.h>

#include <system_error>

#include "model/library_model.hpp"
#include "model/pooled_model.hpp"
#include "support/error.hpp"

namespace atest {
namespace {

std::unique_ptr<ModelLoader> loader_for(const ModelOptions& options) {
    const std::filesystem::path path = options.location;
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error)) {
        throw UnusableModel(
            fmt::format("cannot read the model: {}", error ? error.message() : "it is not a file"));
    }
    return library_loader(path);
}

/// Puts the model's name in front of whatever keeps it from being used.
template <class Action>
auto with_loader(const ModelOptions& options, Action action) {
    const auto named = [&](const std::exception& error) {
        return InputError(fmt::format("{}: error: {}", options.location, error.what()));
    };
    try {
        return action(*loader_for(options));
    } catch (const UnusableModel& error) {
        throw named(error);
    } catch (const std::system_error& error) {
        throw named(error);
    }
}

}  // namespace

std::unique_ptr<Model> open_model(const ModelOptions& options, Specification& spec) {
    return with_loader(options, [&](const ModelLoader& loader) {
        return std::make_unique<PooledModel>(loader, options, spec);
    });
}

ModelInterface describe_model(const ModelOptions& options) {
    return with_loader(options, [&](const ModelLoader& loader) {
        return loader.interface(WorkerPool(loader, 1, options.timeout_seconds).announcement());
    });
}

}  // namespace atest
