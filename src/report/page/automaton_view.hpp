#pragma once

#include <string>
#include <vector>

#include "report/page/page.hpp"

namespace atest::page {

/// One for each requirement: a drawing where the automaton or its covered part is small, else a chart of its
/// layers; and tables of both.
std::vector<std::string> automaton_views(const Report& report, Drawings drawings);

}  // namespace atest::page
