#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace atest {

/// The code for which a DWARF 5 line table names no file, and so means its file 1. addr2line 2.40 takes file
/// 0 there, which blames the lines of a header on the file that includes it.
class DefaultFiles {
public:
    /// From what `objdump --dwarf=rawline` prints.
    explicit DefaultFiles(std::string_view text);

    std::optional<std::string> file_at(std::uint64_t address) const;

private:
    struct Stretch {
        std::uint64_t begin = 0;
        std::string file;
    };

    std::map<std::uint64_t, Stretch> by_end_;
};

}  // namespace atest
