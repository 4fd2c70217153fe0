#include "model/code/line_table.hpp"

#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <vector>

namespace atest {
namespace {

bool mentions(const std::string& line, std::string_view words) {
    return line.find(words) != std::string::npos;
}

/// The tables of directories and files that precede the statements of a compilation unit.
class UnitHeader {
public:
    void read(const std::string& line) {
        if (line.starts_with(" The Directory Table")) {
            *this = {};
        } else if (line.starts_with(" The File Name Table")) {
            in_files_ = true;
        } else if (line.starts_with("  ") && mentions(line, "\t") && !mentions(line, "Entry\t")) {
            read_entry(line);
        }
    }

    /// Empty before DWARF 5, which has no entries 0.
    const std::string& default_file() const { return default_file_; }

private:
    /// "ENTRY\tNAME" or "ENTRY\tDIRECTORY\tNAME". Where the name is stored may be said before it.
    void read_entry(const std::string& line) {
        std::size_t entry = 0;
        std::size_t directory = 0;
        std::istringstream(line) >> entry >> directory;
        const std::size_t remark = line.find("): ");
        const std::string name = line.substr(remark == std::string::npos ? line.rfind('\t') + 1 : remark + 3);
        if (!in_files_ && entry == directories_.size()) {
            directories_.emplace_back(name);
        } else if (in_files_ && entry == 1 && directory < directories_.size()) {
            default_file_ =
                (directory == 0 ? directories_[0] : directories_[0] / directories_[directory]) / name;
        }
    }

    std::vector<std::filesystem::path> directories_;
    bool in_files_ = false;
    std::string default_file_;
};

}  // namespace

DefaultFiles::DefaultFiles(std::string_view text) {
    UnitHeader header;
    std::uint64_t address = 0;
    std::uint64_t begin = 0;  // of the open stretch; code that the linker dropped is at 0, and opens none
    bool is_first_row = true;
    bool names_file = false;
    std::istringstream lines{std::string(text)};
    for (std::string line; std::getline(lines, line);) {
        if (!line.starts_with("  [0x")) {
            header.read(line);
            continue;
        }
        if (const std::size_t target = line.find(" to 0x"); target != std::string::npos) {
            address = std::strtoull(line.c_str() + line.find('0', target), nullptr, 16);
        } else if (mentions(line, "set Address to 0")) {
            address = 0;
        }
        names_file = names_file || mentions(line, "Set File Name");
        const bool ends = mentions(line, "End of Sequence");
        if (!ends && !mentions(line, "Copy") && !mentions(line, "Special opcode")) {
            continue;
        }
        begin = is_first_row ? address : begin;
        if (begin != 0 && (names_file || ends)) {
            if (begin < address && !header.default_file().empty()) {
                by_end_[address] = {begin, header.default_file()};
            }
            begin = 0;
        }
        is_first_row = ends;
        names_file = names_file && !ends;
    }
}

std::optional<std::string> DefaultFiles::file_at(std::uint64_t address) const {
    const auto after = by_end_.upper_bound(address);
    return after != by_end_.end() && after->second.begin <= address ? std::optional(after->second.file)
                                                                    : std::nullopt;
}

}  // namespace atest
