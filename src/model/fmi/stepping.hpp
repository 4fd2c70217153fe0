#pragma once

#include <optional>
#include <string>

#include "model/fmi/description.hpp"

namespace atest {

/// How one period is divided into calls of the FMU's step function.
struct Stepping {
    std::size_t calls = 1;
    std::optional<std::string> warning;
};

/// One call for each step of the FMU's own, where it names one: a fixed-step FMU may accept any other size
/// and quietly miss the time. Throws UnusableModel if it is known that the period cannot work.
Stepping plan_stepping(const FmuDescription& fmu, double period);

}  // namespace atest
