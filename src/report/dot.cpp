#include "report/dot.hpp"

#include <fmt/format.h>

#include <set>

#include "report/escape.hpp"

namespace atest {

namespace {

constexpr std::size_t dot_line_width = 36;
/// Graphviz refuses very long strings.
constexpr std::size_t dot_longest_line = 400;
constexpr std::size_t dot_most_lines = 12;

std::string dot_escaped(std::string_view text, bool wrapped) {
    const std::string kept = printable(text.substr(0, dot_longest_line)) + (text.size() > dot_longest_line ? "..." : "");
    std::string escaped;
    std::size_t column = 0;
    for (const char character : kept) {
        if (wrapped && character == ' ' && column >= dot_line_width) {
            escaped += "\\n";
            column = 0;
            continue;
        }
        escaped += character == '"' || character == '\\' ? "\\" : "";
        escaped += character;
        // Graphviz reads HTML entities even in plain labels.
        escaped += character == '&' ? "amp;" : "";
        ++column;
    }
    return escaped;
}

std::string dot_label(const std::vector<std::string>& lines) {
    std::string label;
    for (std::size_t index = 0; index < std::min(lines.size(), dot_most_lines); ++index) {
        label += (index == 0 ? "" : "\\n") + dot_escaped(lines[index], true);
    }
    return lines.size() > dot_most_lines ? fmt::format("{}\\n({} more)", label, lines.size() - dot_most_lines) : label;
}

std::string dot_attributes(const DotStyle& style, bool rounded) {
    std::string attributes;
    const auto add = [&](std::string_view name, std::string_view value) {
        if (!value.empty()) {
            attributes += fmt::format(", {}=\"{}\"", name, dot_escaped(value, false));
        }
    };
    std::vector<std::string_view> styles{style.line, rounded ? "rounded" : "", style.fill.empty() ? "" : "filled"};
    std::erase(styles, "");
    add("style", fmt::format("{}", fmt::join(styles, ",")));
    add("color", style.colour);
    add("fontcolor", style.colour);
    add("fillcolor", style.fill);
    add("class", style.classes);
    add("tooltip", style.tooltip);
    return attributes;
}

std::string dot_location(const Drawing::Location& location) {
    std::vector<std::string> lines{fmt::format("s{}", location.number)};
    lines.insert(lines.end(), location.lines.begin(), location.lines.end());
    const bool satisfied = location.kind == LocationKind::satisfied;
    return fmt::format("    s{} [label=\"{}\", shape={}{}{}];\n", location.number, dot_label(lines),
                       location.kind == LocationKind::violated ? "octagon" : "box", satisfied ? ", peripheries=2" : "",
                       dot_attributes(location.style, satisfied || location.kind == LocationKind::holds));
}

}  // namespace

std::string to_dot(const Drawing& drawing) {
    std::string dot = fmt::format("digraph \"{}\" {{\n", dot_escaped(drawing.title, false));
    dot += "    node [fontname=\"Helvetica\", fontsize=11];\n    edge [fontname=\"Helvetica\", fontsize=10];\n";
    std::set<std::size_t> drawn;
    for (const Drawing::Location& location : drawing.locations) {
        dot += dot_location(location);
        drawn.insert(location.number);
    }
    if (drawing.initial && drawn.contains(*drawing.initial)) {
        dot += fmt::format("    start [shape=point];\n    start -> s{};\n", *drawing.initial);
    }
    for (const Drawing::Transition& transition : drawing.transitions) {
        if (drawn.contains(transition.from) && drawn.contains(transition.to)) {
            dot += fmt::format("    s{} -> s{} [label=\"{}\"{}];\n", transition.from, transition.to,
                               dot_label(transition.lines), dot_attributes(transition.style, false));
        }
    }
    return dot + "}\n";
}

}  // namespace atest
