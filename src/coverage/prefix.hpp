#pragma once

#include "trace/trace.hpp"

namespace atest {

inline Trace prefix_of(Trace trace, std::size_t samples) {
    trace.resize(samples);
    return trace;
}

/// The length of the shortest prefix with a property that the whole trace has, found by bisection.
template <class Property>
std::size_t shortest_prefix(const Trace& trace, Property has_property) {
    Trace enough = trace;
    for (std::size_t too_short = 0; enough.length() - too_short > 1;) {
        Trace middle = prefix_of(enough, (too_short + enough.length()) / 2);
        if (has_property(middle)) {
            enough = std::move(middle);
        } else {
            too_short = middle.length();
        }
    }
    return enough.length();
}

}  // namespace atest
