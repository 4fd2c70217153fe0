#include "model/code/code_coverage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <sstream>
#include <utility>

#include "model/code/disassembly.hpp"
#include "model/code/line_table.hpp"
#include "model/interface.hpp"
#include "model/process/tool.hpp"

namespace atest {
namespace {

/// Keeps a command line well within the system's limit.
constexpr std::size_t addresses_per_call = 20000;

using SourceLine = std::pair<std::string, std::uint32_t>;

/// An instruction's line, and those of the calls that it was inlined at.
struct InstructionLines {
    std::vector<SourceLine> own;  ///< in the model's own files
    bool known = false;
};

std::string output_of_tool(const std::vector<std::string>& command) {
    ToolResult result = run_tool(command);
    if (!result.succeeded) {
        throw UnusableModel(
            fmt::format("{} failed: {}", command[0], result.errors.substr(0, result.errors.find('\n'))));
    }
    return std::move(result.output);
}

bool is_own_source(const std::string& file) {
    return !file.starts_with("/usr/include/") && !file.starts_with("/usr/lib/") &&
           file.find("/include/c++/") == std::string::npos && !file.ends_with("atest/model.hpp");
}

/// From "FILE:LINE", which may have a remark after it, or a question mark in place of either.
void add_source_line(const std::string& text, const std::optional<std::string>& true_file,
                     InstructionLines& lines) {
    const std::size_t colon = text.rfind(':');
    std::uint32_t line = 0;
    if (colon == std::string::npos || text.starts_with("??") ||
        text.find("<artificial>") != std::string::npos ||
        std::from_chars(text.data() + colon + 1, text.data() + text.size(), line).ec != std::errc() ||
        line == 0) {
        return;
    }
    lines.known = true;
    if (std::string file =
            std::filesystem::path(true_file.value_or(text.substr(0, colon))).lexically_normal();
        is_own_source(file)) {
        lines.own.emplace_back(std::move(file), line);
    }
}

std::vector<InstructionLines> lines_of(const std::string& library, const std::vector<Instruction>& code) {
    const DefaultFiles default_files(output_of_tool({"objdump", "--dwarf=rawline", library}));
    std::optional<std::string> innermost_file;
    std::vector<InstructionLines> lines;
    for (std::size_t first = 0; first < code.size(); first += addresses_per_call) {
        std::vector<std::string> command{"addr2line", "--addresses", "--inlines", "--exe=" + library};
        for (std::size_t index = first; index < std::min(code.size(), first + addresses_per_call); ++index) {
            command.push_back(fmt::format("{:x}", code[index].address));
        }
        std::istringstream printed(output_of_tool(command));
        for (std::string text; std::getline(printed, text);) {
            if (text.find(':') == std::string::npos && lines.size() < code.size()) {
                innermost_file = default_files.file_at(code[lines.size()].address);
                lines.emplace_back();
            } else if (!lines.empty()) {
                add_source_line(text, std::exchange(innermost_file, {}), lines.back());
            }
        }
    }
    lines.resize(code.size());
    return lines;
}

std::string shortened(const std::filesystem::path& file) {
    std::error_code ignored;
    const std::string relative = file.lexically_relative(std::filesystem::current_path(ignored));
    return relative.empty() || relative.starts_with("..") ? file.string() : relative;
}

CodeCoverage read_libraries(const std::vector<std::string>& libraries, const std::set<Site>& reached) {
    CodeCoverage coverage{.branches = 0};
    std::map<Execution, std::set<SourceLine>> lines_by_execution;
    for (std::size_t library = 0; library < libraries.size(); ++library) {
        const std::vector<Instruction> code =
            parse_disassembly(output_of_tool({"objdump", "-d", "--no-show-raw-insn", libraries[library]}));
        const std::vector<InstructionLines> lines = lines_of(libraries[library], code);
        std::vector<bool> marks_reached(code.size());
        for (std::size_t index = 0; index + 1 < code.size(); ++index) {
            if (code[index].marks_branch) {
                marks_reached[index] = reached.contains(site_at(library, code[index + 1].address));
                const bool counts = !lines[index].known || !lines[index].own.empty();
                *coverage.branches += counts ? 1 : 0;
                coverage.branches_reached += counts && marks_reached[index] ? 1 : 0;
                coverage.has_lines = coverage.has_lines || !lines[index].own.empty();
            }
        }
        const std::vector<Execution> executions = infer_execution(code, marks_reached);
        for (std::size_t index = 0; index < code.size(); ++index) {
            // A mark without a line of its own has that of the code above it, which it need not follow.
            const bool borrows_line = code[index].marks_branch && index > 0 &&
                                      executions[index - 1] == Execution::ruled_out &&
                                      lines[index].own == lines[index - 1].own;
            if (!borrows_line && !code[index].loads_guard) {
                lines_by_execution[executions[index]].insert(lines[index].own.begin(),
                                                             lines[index].own.end());
            }
        }
    }
    for (const SourceLine& line : lines_by_execution[Execution::ruled_out]) {
        if (!lines_by_execution[Execution::possible].contains(line)) {
            coverage.unreached_lines[shortened(line.first)].push_back(line.second);
        }
    }
    return coverage;
}

}  // namespace

CodeCoverage measure_code_coverage(const InstrumentedCode& code, std::set<Site> reached) {
    reached.insert(code.upkeep.begin(), code.upkeep.end());
    try {
        CodeCoverage coverage = read_libraries(code.libraries, reached);
        if (coverage.branches > 0U) {
            return coverage;
        }
        return {.branches_reached = reached.size(),
                .why_no_total = "no branch is marked; build with -fsanitize-coverage=trace-pc,trace-cmp"};
    } catch (const UnusableModel& error) {
        return {.branches_reached = reached.size(), .why_no_total = error.what()};
    }
}

}  // namespace atest
