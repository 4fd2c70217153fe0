#pragma once

#include <cstddef>

/// What a specification may ask for. All lie far above real use, and keep absurd files from exhausting
/// memory, the stack or the user's patience.
namespace atest::limits {

constexpr std::size_t spec_bytes = std::size_t{4} << 20U;
/// Brackets or operators within one another, through named formulas too.
constexpr std::size_t nesting = 2000;
/// Operators and operands once names and abbreviations are written out: of one formula, and of all.
constexpr std::size_t formula_size = 100'000;
constexpr std::size_t spec_size = 5'000'000;
/// In samples.
constexpr std::size_t bound = 1'000'000'000;
constexpr std::size_t horizon = 10'000'000;
/// That are shown for one file.
constexpr std::size_t warnings = 100;

}  // namespace atest::limits
