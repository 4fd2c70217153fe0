#pragma once

#include "search/code/targets.hpp"
#include "support/random.hpp"

namespace atest {

/// From 1 to `most`, on a logarithmic scale.
std::size_t draw_samples(std::size_t most, Random& random);

// These change the inputs of a trace, which then needs repair. False means that there was no way to.

void hold_from(std::size_t sample, const InputSpace& space, Trace& trace);
/// The other inputs keep the state that the target has reached.
bool redraw_one_input(const CodeTarget& target, const InputSpace& space, Trace& trace, Random& random);
/// What led to the target's event, up to the end of the trace.
void repeat_cycle(const CodeTarget& target, const InputSpace& space, Trace& trace, Random& random);
/// Replaces the trace by `first`, a pause, and the inputs that led to the end of `second`.
bool splice(const Prefix& first, const Prefix& second, const InputSpace& space, Trace& trace, Random& random);

}  // namespace atest
