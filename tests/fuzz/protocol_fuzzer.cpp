// What a program may send: an announcement and then replies, in pieces of any size.
#include <cstdint>
#include <optional>
#include <string_view>

#include "model/backend.hpp"
#include "model/process/protocol.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace atest;
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    const std::size_t piece = 1 + size % 64;
    LineBuffer buffer;
    std::optional<std::vector<double>> outputs;
    try {
        for (std::size_t start = 0; start < size; start += piece) {
            buffer.append(bytes.substr(start, piece));
            while (const auto line = buffer.next_line()) {
                if (outputs) {
                    parse_reply(*line, *outputs);
                } else {
                    outputs = defaults_of(parse_announcement(*line), Role::output);
                }
            }
        }
    } catch (const UnusableModel&) {
    } catch (const ModelFailure&) {
    }
    return 0;
}
