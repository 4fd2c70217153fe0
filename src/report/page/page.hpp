#pragma once

#include <string>

#include "report/report.hpp"
#include "report/suite_file.hpp"

namespace atest {

enum class Drawings { none, graphviz };

/// report.html: one file without scripts, which loads nothing.
std::string report_page(const Report& report, const StoredSuite& suite, Drawings drawings);

}  // namespace atest
