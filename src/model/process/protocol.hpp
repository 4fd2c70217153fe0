#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

/// The replies of a model that is a program (docs/protocol.md). Both throw ModelFailure.
namespace atest {

/// Cuts a stream of bytes into lines, and leaves out the blank ones.
class LineBuffer {
public:
    static constexpr std::size_t longest_line = std::size_t{16} << 20U;

    void append(std::string_view bytes);
    /// The line lasts until the next `append`.
    std::optional<std::string_view> next_line();

private:
    std::string bytes_;
    std::size_t start_ = 0;
    std::size_t searched_ = 0;
};

/// Reads "ok" and as many numbers as `values` holds.
void parse_reply(std::string_view line, std::span<double> values);

}  // namespace atest
