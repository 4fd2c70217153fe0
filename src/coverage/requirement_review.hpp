#pragma once

#include "coverage/review.hpp"

namespace atest {

/// The part of review() that concerns one requirement at a time.
std::vector<ReviewWarning> review_requirements(Goals& goals);

}  // namespace atest
