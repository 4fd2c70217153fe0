#pragma once

#include <span>

#include "sweep/statistics.hpp"

namespace atest::sweep {

/// Plain text, with the headings in the first row.
using Rows = std::vector<std::vector<std::string>>;

// For programs.
Rows run_rows(const Sweep& sweep);
Rows group_rows(const std::vector<Group>& groups);

// For people.
Rows readable_groups(const Sweep& sweep, std::span<const Group> groups);
Rows readable_scores(const Sweep& sweep, const std::vector<Group>& groups);
/// What the cells of `readable_groups` mean.
std::string reading_note(const Sweep& sweep);
/// "40 runs", or "31 of 40 runs".
std::string completeness_text(const Sweep& sweep);

std::string as_csv(const Rows& rows);
/// In aligned columns.
std::string as_text(const Rows& rows);

}  // namespace atest::sweep
