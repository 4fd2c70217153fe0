#include "support/text.hpp"

#include <sstream>

#include "support/error.hpp"
#include "support/text_file.hpp"
#include "testing/catch.hpp"

using namespace atest;
using namespace std::string_literals;

namespace {

std::string decoded(const std::string& bytes, std::size_t limit = 1U << 20U) {
    TextReader reader(std::make_unique<std::istringstream>(bytes), "file");
    return read_text(reader, limit);
}

}  // namespace

TEST_CASE("text comes out as UTF-8 with one kind of line end") {
    CHECK(decoded("\xEF\xBB\xBFx\r\ny\rz\n") == "x\ny\nz\n");
    CHECK(decoded("caf\xE9 é") == "café é");
    CHECK(decoded("\xFF\xFEx\0\x64\x22"s) == "x≤");
    CHECK(decoded("\xFE\xFF\0x\xD8\x35\xDC\x65"s) == "x\U0001D465");
    CHECK(decoded("x\0y\0"s) == "xy");
    CHECK(decoded("").empty());
}

TEST_CASE("characters and line ends may straddle the pieces of a file") {
    for (std::size_t padding = 65'530; padding < 65'540; ++padding) {
        const std::string start(padding, 'x');
        CHECK(decoded(start + "\r\ny") == start + "\ny");
        CHECK(decoded(start + "≤\r\n") == start + "≤\n");
    }
}

TEST_CASE("what is no text, or too much of it, is refused") {
    CHECK_THROWS_AS(decoded("\177ELF\0\0"s), InputError);
    CHECK_THROWS_AS(decoded("\xFF\xFEx\0y"s), InputError);
    CHECK_THROWS_AS(decoded("12345", 4), InputError);
    CHECK_THROWS_AS(read_text_file("/", 100), InputError);
}

TEST_CASE("numbers survive the trip through text") {
    for (const double value : {0.1, 1.0 / 3, -3e-300, 1e22, 5.0}) {
        CHECK(parse_number(number_text(value)) == value);
    }
    CHECK(parse_number("+2.") == 2);
    for (const char* text : {"", "1 ", "+-1", "1e999", "0x10", "1,5"}) {
        CHECK_FALSE(parse_number(text));
    }
}

TEST_CASE("a rounded number has an exponent only if it is very large or small") {
    CHECK(rounded_text(1234.5) == "1230");
    CHECK(rounded_text(-0.12345) == "-0.123");
    CHECK(rounded_text(1.2345e9) == "1.23e+09");
}

TEST_CASE("only a close name is suggested") {
    const std::vector<std::string> names{"speed", "rpm", "x"};
    CHECK(closest_name("sped", names) == "speed");
    CHECK(closest_name("RMP", names) == "rpm");
    CHECK_FALSE(closest_name("gear", names));
    CHECK_FALSE(closest_name("y", names));
}
