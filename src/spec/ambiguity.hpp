#pragma once

#include "spec/syntax.hpp"

namespace atest {

/// Warnings that show how a formula is read, where tools or people disagree on it.
std::vector<Diagnostic> find_ambiguities(const Source& source, const syntax::File& file);

}  // namespace atest
