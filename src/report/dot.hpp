#pragma once

#include <optional>
#include <string>
#include <vector>

#include "automaton/automaton.hpp"

namespace atest {

/// How Graphviz draws a location or a transition. What is empty keeps its default.
struct DotStyle {
    std::string colour;   ///< of lines and text: "#1a7f37"
    std::string fill;     ///< of a location
    std::string line;     ///< "dashed", "dotted" or "bold"
    std::string classes;  ///< for style sheets, in SVG
    std::string tooltip;
};

/// An automaton or a part of one. All text is plain: the writer escapes it and breaks long lines.
struct Drawing {
    struct Location {
        std::size_t number = 0;
        LocationKind kind = LocationKind::holds;
        std::vector<std::string> lines;  ///< below the name, "s3"
        DotStyle style;
    };
    struct Transition {
        std::size_t from = 0;
        std::size_t to = 0;
        std::vector<std::string> lines;
        DotStyle style;
    };

    std::string title;
    std::optional<std::size_t> initial;
    std::vector<Location> locations;
    std::vector<Transition> transitions;  ///< those to or from a location that is not listed are left out
};

/// A location's outline shows its kind: rounded if it holds, doubled if satisfied, square if pending, and an
/// octagon if violated.
std::string to_dot(const Drawing& drawing);

}  // namespace atest
