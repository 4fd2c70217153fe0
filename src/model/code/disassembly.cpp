#include "model/code/disassembly.hpp"

#include <algorithm>
#include <charconv>
#include <sstream>
#include <string>

namespace atest {
namespace {

std::optional<std::uint64_t> hexadecimal(std::string_view word) {
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value, 16);
    return error == std::errc() && end == word.data() + word.size() ? std::optional(value) : std::nullopt;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

/// The mnemonics are those of x86-64 and AArch64.
void read_operation(std::istringstream& words, Instruction& instruction) {
    std::string mnemonic;
    while (words >> mnemonic && is_one_of(mnemonic, {"notrack", "bnd", "repz", "addr32"})) {
    }
    instruction.falls_through = !is_one_of(mnemonic, {"jmp", "jmpq", "ret", "retq", "ud2", "b", "br"});
    const bool calls = is_one_of(mnemonic, {"call", "callq", "bl"});
    const bool jumps = mnemonic.starts_with('j') || mnemonic.starts_with("b.") ||
                       is_one_of(mnemonic, {"b", "cbz", "cbnz", "tbz", "tbnz"});
    // A target reads "ADDRESS <SYMBOL>".
    for (std::string before, word; (calls || jumps) && words >> word; before = word) {
        if (calls) {
            instruction.marks_branch = word.starts_with("<__sanitizer_cov_trace_pc@") ||
                                       word.starts_with("<__sanitizer_cov_trace_pc_guard@");
        } else if (word.starts_with('<')) {
            instruction.jump = hexadecimal(before);
        }
    }
}

}  // namespace

std::vector<Instruction> parse_disassembly(std::string_view text) {
    std::vector<Instruction> code;
    std::istringstream lines{std::string(text)};
    std::istringstream words;
    bool after_label = false;
    std::size_t argument_loads = 0;  // just before this line
    for (std::string line; std::getline(lines, line);) {
        words.clear();
        words.str(line);
        std::string first;
        words >> first;
        if (line.ends_with(">:")) {
            after_label = true;
        } else if (const auto address =
                       first.ends_with(':') ? hexadecimal({first.data(), first.size() - 1}) : std::nullopt) {
            read_operation(words, code.emplace_back(Instruction{*address, after_label}));
            after_label = false;
            const bool takes_guard = code.back().marks_branch && line.find("_guard@") != std::string::npos;
            for (std::size_t back = 1; takes_guard && back <= argument_loads; ++back) {
                code[code.size() - 1 - back].loads_guard = true;
            }
            argument_loads = line.find(",%rdi") == std::string::npos ? 0 : argument_loads + 1;
        }
    }
    std::ranges::stable_sort(code, {}, &Instruction::address);
    return code;
}

std::vector<Execution> infer_execution(const std::vector<Instruction>& code,
                                       const std::vector<bool>& reached) {
    std::vector<Execution> executions(code.size(), Execution::unknown);
    for (const bool ran : {true, false}) {
        std::vector<std::size_t> pending;
        for (std::size_t index = 0; index < code.size(); ++index) {
            if (code[index].marks_branch ? reached[index] == ran : ran && code[index].starts_function) {
                pending.push_back(index);
            }
        }
        while (!pending.empty()) {
            const std::size_t index = pending.back();
            pending.pop_back();
            if (index == code.size() || executions[index] != Execution::unknown ||
                (code[index].marks_branch && reached[index] != ran)) {
                continue;
            }
            executions[index] = ran ? Execution::possible : Execution::ruled_out;
            if (code[index].falls_through) {
                pending.push_back(index + 1);
            }
            if (const auto target = code[index].jump) {
                pending.push_back(std::ranges::lower_bound(code, *target, {}, &Instruction::address) -
                                  code.begin());
            }
        }
    }
    return executions;
}

}  // namespace atest
