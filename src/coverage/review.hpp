#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "coverage/tally.hpp"

namespace atest {

/// Something about a specification that its author is unlikely to have meant.
struct ReviewWarning {
    std::string_view code;  ///< stable, for scripts: "unsatisfiable", "unused-signal"
    std::optional<RequirementId> requirement;
    Diagnostic diagnostic;
};

/// What can be told before any simulation, in the order of the file. The parser's own warnings are not
/// repeated.
std::vector<ReviewWarning> review(Goals& goals);

/// What the simulations showed to be wrong with the specification: outputs that left their declared ranges.
std::vector<ReviewWarning> review_results(const Goals& goals, const Tally& tally);

}  // namespace atest
