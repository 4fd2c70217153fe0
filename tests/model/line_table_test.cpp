#include "model/code/line_table.hpp"

#include "testing/catch.hpp"

namespace atest {
namespace {

constexpr std::string_view two_units =
    " The Directory Table (offset 0x22, lines 2, columns 1):\n"
    "  Entry\tName\n"
    "  0\t(indirect line string, offset: 0x9): /project\n"
    "  1\t(indirect line string, offset: 0x1a): include\n"
    " The File Name Table (offset 0x54, lines 3, columns 2):\n"
    "  Entry\tDir\tName\n"
    "  0\t0\t(indirect line string, offset: 0): main.c\n"
    "  1\t1\t(indirect line string, offset: 0x33): limit.h\n"
    "  [0x00000069]  Extended opcode 2: set Address to 0x100\n"
    "  [0x00000074]  Copy\n"
    "  [0x00000075]  Special opcode 58: advance Address by 4 to 0x104 and Line by 1 to 2\n"
    "  [0x00000076]  Set File Name to entry 2 in the File Name Table\n"
    "  [0x00000078]  Special opcode 75: advance Address by 5 to 0x109 and Line by 0 to 2\n"
    "  [0x00000079]  Advance PC by 7 to 0x110\n"
    "  [0x0000007b]  Extended opcode 1: End of Sequence\n"
    "  [0x0000007e]  Extended opcode 2: set Address to 0x200\n"
    "  [0x00000089]  Copy\n"
    "  [0x0000008a]  Advance PC by 8 to 0x208\n"
    "  [0x0000008c]  Extended opcode 1: End of Sequence\n"
    " The Directory Table (offset 0xa2):\n"
    "  1\t/old\n"
    " The File Name Table (offset 0xb4):\n"
    "  1\t1\t0\t0\tdwarf4.c\n"
    "  [0x000000c9]  Extended opcode 2: set Address to 0x300\n"
    "  [0x000000d4]  Copy\n"
    "  [0x000000d5]  Advance PC by 8 to 0x308\n"
    "  [0x000000d7]  Extended opcode 1: End of Sequence\n";

TEST_CASE("Each sequence of a DWARF 5 line table is in file 1 until it names another") {
    const DefaultFiles files(two_units);
    for (const std::uint64_t address : {0x100, 0x108, 0x200, 0x207}) {
        CHECK(files.file_at(address) == "/project/include/limit.h");
    }
    for (const std::uint64_t address : {0xff, 0x109, 0x110, 0x208, 0x300}) {
        CHECK_FALSE(files.file_at(address));
    }
}

}  // namespace
}  // namespace atest
