#include "model/process/protocol.hpp"

#include <array>
#include <cmath>

#include "model/rig.hpp"

namespace atest::testing {
namespace {

TEST_CASE("lines are found however the bytes arrive") {
    LineBuffer buffer;
    buffer.append("ok 1\r\n\n o");
    CHECK(buffer.next_line() == "ok 1");
    CHECK_FALSE(buffer.next_line());
    buffer.append("k 2");
    CHECK_FALSE(buffer.next_line());
    buffer.append("\n");
    CHECK(buffer.next_line() == "ok 2");
}

TEST_CASE("a line without an end is cut off") {
    LineBuffer buffer;
    buffer.append(std::string(LineBuffer::longest_line + 1, 'x'));
    CHECK_FALSE(buffer.next_line());
    CHECK(contains(message_of([&] { buffer.append("x"); }), "a line of more than"));
}

TEST_CASE("replies hold numbers as common languages print them") {
    std::array<double, 5> values{};
    parse_reply("ok +1.5E-3\t-Inf  NaN Infinity .5", values);
    CHECK(values[0] == 1.5e-3);
    CHECK(values[1] == -INFINITY);
    CHECK(std::isnan(values[2]));
    CHECK(values[3] == INFINITY);
    CHECK(values[4] == 0.5);
}

TEST_CASE("a malformed reply is a failure that shows it") {
    const std::string line = GENERATE("ok", "ok 1 2", "ok one", "ok 1,5", "okay 1", "1");
    std::array<double, 1> values{};
    CHECK(message_of([&] { parse_reply(line, values); }) ==
          "expected the reply 'ok' and 1 number, got '" + line + "'");
}

TEST_CASE("an error reply carries its message") {
    CHECK(message_of([] { parse_reply("error  no licence", {}); }) == "no licence");
}

TEST_CASE("an announcement gives names, and may give more") {
    const ModelInterface model = parse_announcement(
        R"({"protocol": 1, "mode": "signal", "later": 0, "outputs": ["y"], "parameters": [{"name": "k", "default": 2}],
            "inputs": [{"name": "u", "range": [1, 3], "type": "int"}, {"name": "on", "type": "bool"}]})");
    REQUIRE(model.signals.size() == 4);
    CHECK_FALSE(model.stepwise);
    CHECK(model.signals[0].type == ValueType::integer);
    CHECK(model.signals[0].default_value == 1);
    CHECK(model.signals[1].range.value().high == 1);
    CHECK(model.signals[2].role == Role::output);
    CHECK(model.signals[3].default_value == 2);
}

TEST_CASE("a bad announcement is refused with its cause") {
    const auto [line, cause] = GENERATE(table<std::string, std::string>(
        {{"hello", "one line of JSON"},
         {R"({"protocol": 2})", "speaks protocol 2"},
         {R"({"protocol": 1, "mode": "batch"})", "mode must be"},
         {R"({"protocol": 1, "inputs": "u"})", "must be a list"},
         {R"({"protocol": 1, "inputs": [3]})", "needs a name"},
         {R"({"protocol": 1, "inputs": ["u"], "outputs": ["u"]})", "two signals named 'u'"},
         {R"({"protocol": 1, "inputs": [{"name": "u", "range": [2, 1]}]})", "is empty"},
         {R"({"protocol": 1, "inputs": [{"name": "u", "default": "x"}]})", "finite number"},
         {std::string(100'000, '['), "nested too deeply"}}));
    CHECK(contains(message_of([text = line] { parse_announcement(text); }), cause));
}

}  // namespace
}  // namespace atest::testing
