#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <iterator>
#include <memory>

#include "cli/shared_options.hpp"
#include "cli/values.hpp"
#include "model/starter.hpp"
#include "support/error.hpp"
#include "support/escape.hpp"
#include "support/files.hpp"
#include "support/log.hpp"

namespace atest::cli {
namespace {

struct InitOptions {
    ModelOptions model;
    std::optional<StarterLanguage> language;
    std::filesystem::path out = ".";
};

bool already_holds(const std::filesystem::path& path, const std::string& content) {
    std::error_code error;
    if (std::filesystem::file_size(path, error) != content.size()) {
        return false;
    }
    std::ifstream file(path, std::ios::binary);
    return std::equal(content.begin(), content.end(), std::istreambuf_iterator<char>(file));
}

/// Writes nothing if that would replace any of the user's work.
void write_starter_files(const std::filesystem::path& folder, const std::vector<StarterFile>& files) {
    for (const StarterFile& file : files) {
        const std::filesystem::path path = (folder / file.path).lexically_normal();
        std::error_code ignored;
        if (std::filesystem::exists(path, ignored) && !already_holds(path, file.content)) {
            throw InputError(fmt::format(
                "{}: error: the file exists already\nmove it away, or choose another folder with --out",
                path.string()));
        }
    }
    for (const StarterFile& file : files) {
        const std::filesystem::path path = folder / file.path;
        prepare_output_folder(path.parent_path());
        replace_file(path, file.content);
        fmt::print("wrote {}\n", path.lexically_normal().string());
    }
}

void init_project(const InitOptions& options) {
    const StarterLanguage language = options.language.value_or(StarterLanguage::cpp);
    write_starter_files(options.out, starter_project(language));
    fmt::print("\nnext:\n");
    if (options.out != ".") {
        fmt::print("    cd {}\n", shell_quoted(options.out.string()));
    }
    if (language == StarterLanguage::cpp) {
        fmt::print(
            "    c++ -std=c++17 -O2 -g -fsanitize-coverage=trace-pc,trace-cmp -shared -fPIC -Iinclude "
            "tank.cpp -o tank.so\n");
    }
    fmt::print("    atest gen tank.stl --model tank.{}\n", language == StarterLanguage::cpp ? "so" : "py");
}

void init_specification(const InitOptions& options) {
    const ModelOptions& model = options.model;
    const std::string stem = model.location.starts_with(command_prefix)
                                 ? "model"
                                 : std::filesystem::path(model.location).stem().string();
    StarterFile spec{stem + ".stl"};
    if (const auto warning = replacement_warning(model)) {
        log::warning(*warning);
    }
    const ModelInterface interface = describe_model(model);
    try {
        spec.content = starter_specification(interface);
    } catch (const UnusableModel& error) {
        throw InputError(fmt::format("{}: error: {}", model.location, error.what()));
    }
    write_starter_files(options.out, {spec});
    fmt::print("\nnext, fill in what it marks TODO, and run:\n    atest gen {} --model {}{}{}{}\n",
               shell_quoted((options.out / spec.path).lexically_normal().string()),
               shell_quoted(model.location),
               model.interpreter.empty() ? "" : " --interpreter " + shell_quoted(model.interpreter),
               model.fmu.text(), suits_feedthrough(interface) ? " --feedthrough" : "");
}

ExitStatus run_init(const InitOptions& options) {
    if (options.model.location.empty()) {
        init_project(options);
    } else if (options.language) {
        throw InputError("error: --language is for a new model, so it cannot go with --model");
    } else {
        init_specification(options);
    }
    return ExitStatus::success;
}

}  // namespace

Command init_command() {
    const auto options = std::make_shared<InitOptions>();
    Command command{"init",
                    "Write a starter specification for a model, or a whole starter project",
                    {{"A specification with the signals of a model", "atest init --model plant.fmu"},
                     {"A specification and a C++ model", "atest init"},
                     {"The same in Python, in a new folder", "atest init --language python --out tank"}},
                    [options] { return run_init(*options); }};
    const Setter set_language = [&language = options->language](const std::string& value) {
        language =
            parse_choice(value, {"cpp", "python"}) == 0 ? StarterLanguage::cpp : StarterLanguage::python;
    };
    command.add("Starter",
                {{"--language", "L", "cpp or python, for a new model (default: cpp)", set_language},
                 {"--out", "DIR", "Where to write the files (default: the working folder)",
                  store_text(options->out)}});
    std::vector<Option> about_model = model_options(options->model, Occurrence::optional);
    std::erase_if(about_model, [](const Option& option) {
        return option.name == "--jobs" || option.name == "--no-snapshots" ||
               option.name == "--fresh-process" || option.name == "--feedthrough";
    });
    command.add("Model", std::move(about_model));
    return command;
}

}  // namespace atest::cli
