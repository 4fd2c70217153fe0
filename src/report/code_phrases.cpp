#include "report/code_phrases.hpp"

#include <fmt/format.h>

#include "report/phrases.hpp"

namespace atest {
namespace {

/// "lines 3, 7-9"
std::string line_ranges(const std::vector<std::uint32_t>& lines) {
    std::vector<std::string> ranges;
    for (std::size_t first = 0, last = 0; first < lines.size(); first = ++last) {
        while (last + 1 < lines.size() && lines[last + 1] == lines[last] + 1) {
            ++last;
        }
        ranges.push_back(first == last ? fmt::format("{}", lines[first])
                                       : fmt::format("{}-{}", lines[first], lines[last]));
    }
    return fmt::format("{} {}", lines.size() == 1 ? "line" : "lines", fmt::join(ranges, ", "));
}

}  // namespace

std::string code_text(const Report& report) {
    if (!report.code) {
        return "";
    }
    const CodeCoverage& code = *report.code;
    const std::string total = code.branches ? " of " + grouped(*code.branches) : "";
    const std::string lack = !code.branches   ? fmt::format(" Their total is unknown: {}.", code.why_no_total)
                             : code.has_lines ? ""
                                              : " Build with -g to see the lines left.";
    return fmt::format("Code: {}{} branches are reached. This is no certified structural coverage.{}",
                       grouped(code.branches_reached), total, lack);
}

DigestSection unreached_line_remarks(const Report& report) {
    // A search for violations stops at the last one, so what it leaves need not be hard to reach.
    DigestSection section{Topic::code,
                          report.command == "gen"
                              ? "Code that no test reached: dead, hard to reach, or a requirement is missing"
                              : "Code that this run did not reach"};
    if (report.code) {
        for (const auto& [file, lines] : report.code->unreached_lines) {
            section.remarks.push_back({file, line_ranges(lines)});
        }
    }
    return section;
}

}  // namespace atest
