#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace atest {

struct Instruction {
    std::uint64_t address = 0;
    bool starts_function = false;
    bool marks_branch = false;  ///< calls the coverage callback; the branch's site is the next address
    bool falls_through = true;
    std::optional<std::uint64_t> jump;
    bool loads_guard = false;  ///< the argument of a mark that follows, whose line it has
};

/// From what `objdump -d --no-show-raw-insn` prints, in the order of the addresses.
std::vector<Instruction> parse_disassembly(std::string_view text);

enum class Execution : std::uint8_t { unknown, possible, ruled_out };

/// For each instruction, whether it can have run, given for each that marks a branch whether it did.
///
/// What follows a reached mark or a function's entry, without passing an unreached mark, may have run. What
/// else follows an unreached mark has not. This holds even where the compiler has left out or merged marks.
std::vector<Execution> infer_execution(const std::vector<Instruction>& code,
                                       const std::vector<bool>& reached);

}  // namespace atest
