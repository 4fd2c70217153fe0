#include <fmt/format.h>

#include <cstdio>
#include <memory>

#include "cli/shared_options.hpp"
#include "cli/values.hpp"
#include "report/folder.hpp"
#include "report/summary.hpp"
#include "support/files.hpp"
#include "support/log.hpp"

namespace atest::cli {
namespace {

struct ReportArguments {
    std::filesystem::path results = default_out;
    std::filesystem::path out;
};

ExitStatus run_report(const ReportArguments& arguments) {
    const Results results = read_results(arguments.results);
    std::filesystem::path out = arguments.out;
    if (out.empty()) {
        out = file_in(arguments.results, "report.json").parent_path();
    }
    prepare_output_folder(out.empty() ? "." : out);
    write_views(out.empty() ? "." : out, results);
    if (!log::is_quiet()) {
        const std::string written = fmt::format("Wrote {}", (out / "report.html").string());
        std::fputs(terminal_summary(results.report, output_screen(), {written}).c_str(), stdout);
    }
    return ExitStatus::success;
}

}  // namespace

Command report_command() {
    const auto arguments = std::make_shared<ReportArguments>();
    Command command{
        "report",
        "Make the HTML page and the other views again from stored results",
        {{"Show the last run again", "atest report"},
         {"Make the page for results from a build", "atest report artifacts/atest-out --out site"}},
        [arguments] { return run_report(*arguments); }};
    command.add(
        "Arguments",
        {{"DIR", "", fmt::format("The folder with report.json and suite.json (default: {})", default_out),
          store_text(arguments->results)}});
    command.add("Results", {{"--out", "DIR", "Where to write the views (default: the same folder)",
                             store_text(arguments->out)}});
    return command;
}

}  // namespace atest::cli
