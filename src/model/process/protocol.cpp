#include "model/process/protocol.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "model/backend.hpp"
#include "support/text.hpp"

namespace atest {
namespace {

std::string_view take_word(std::string_view& text) {
    constexpr std::string_view blanks = " \t\r";
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    const std::string_view word = text.substr(0, text.find_first_of(blanks));
    text.remove_prefix(word.size());
    return word;
}

}  // namespace

void LineBuffer::append(std::string_view bytes) {
    bytes_.erase(0, start_);
    searched_ -= std::exchange(start_, 0);
    if (searched_ > longest_line) {
        throw ModelFailure(fmt::format("the model sent a line of more than {} bytes", longest_line));
    }
    bytes_ += bytes;
}

std::optional<std::string_view> LineBuffer::next_line() {
    for (std::size_t end = 0; (end = bytes_.find('\n', searched_)) != std::string::npos;) {
        const std::string_view line = trimmed(std::string_view(bytes_).substr(start_, end - start_));
        start_ = searched_ = end + 1;
        if (!line.empty()) {
            return line;
        }
    }
    searched_ = bytes_.size();
    return std::nullopt;
}

void parse_reply(std::string_view line, std::span<double> values) {
    std::string_view rest = line;
    const std::string_view status = take_word(rest);
    if (status == "error") {
        throw ModelFailure(trimmed(rest).empty() ? "the model reported an error"
                                                 : std::string(trimmed(rest)));
    }
    const auto malformed = [&] {
        return ModelFailure(fmt::format("expected the reply 'ok' and {} number{}, got {}", values.size(),
                                        values.size() == 1 ? "" : "s", in_quotes(line)));
    };
    for (double& value : values) {
        const std::optional<double> number = parse_number(take_word(rest));
        if (!number) {
            throw malformed();
        }
        value = *number;
    }
    if (status != "ok" || !take_word(rest).empty()) {
        throw malformed();
    }
}

}  // namespace atest
