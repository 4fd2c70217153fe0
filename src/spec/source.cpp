#include "spec/source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/text.hpp"

namespace atest {
namespace {

std::size_t character_count(std::string_view text) {
    return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, continues_character));
}

std::size_t line_start(std::string_view text, std::size_t offset) {
    return text.substr(0, offset).rfind('\n') + 1;  // npos + 1 is 0
}

std::size_t character_start(std::string_view text, std::size_t offset) {
    while (offset > 0 && offset < text.size() && continues_character(text[offset])) {
        --offset;
    }
    return offset;
}

/// The span's first line, cut to what is near the span, over a line that marks the span.
std::string underlined(std::string_view text, SourceSpan span) {
    constexpr std::size_t context = 100;
    const std::size_t begin = std::min<std::size_t>(span.begin, text.size());
    const std::size_t start = line_start(text, begin);
    const std::size_t stop = std::min(text.find('\n', begin), text.size());
    const std::size_t from = begin - start > context ? character_start(text, begin - context) : start;
    const std::size_t to = stop - begin > context ? character_start(text, begin + context) : stop;

    std::string line = from > start ? "..." : "";
    const std::size_t indent = line.size() + character_count(text.substr(from, begin - from));
    line += text.substr(from, to - from);
    line += to < stop ? "..." : "";
    std::ranges::replace_if(
        line, [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
    const std::size_t end = std::max(begin, std::min<std::size_t>(span.end, to));
    const std::size_t width = std::max<std::size_t>(character_count(text.substr(begin, end - begin)), 1);
    return fmt::format("    {}\n    {}^{}", line, std::string(indent, ' '), std::string(width - 1, '~'));
}

}  // namespace

SourcePlace locate(const Source& source, SourceSpan span) {
    const std::string_view before = std::string_view(source.text).substr(0, span.begin);
    const std::string_view line = before.substr(line_start(before, before.size()));
    return {.line = static_cast<std::uint32_t>(std::ranges::count(before, '\n') + 1),
            .column = static_cast<std::uint32_t>(character_count(line) + 1)};
}

std::string_view excerpt(const Source& source, SourceSpan span) {
    return std::string_view(source.text).substr(span.begin, span.end - span.begin);
}

std::string render(const Source& source, const Diagnostic& diagnostic) {
    const SourcePlace place = locate(source, diagnostic.span);
    return fmt::format("{}:{}:{}: {}: {}\n{}{}{}", source.path, place.line, place.column,
                       diagnostic.severity == Severity::error ? "error" : "warning", diagnostic.message,
                       underlined(source.text, diagnostic.span), diagnostic.hint.empty() ? "" : "\n",
                       diagnostic.hint);
}

void fail_at(const Source& source, SourceSpan span, std::string message, std::string hint) {
    throw InputError(render(source, {Severity::error, span, std::move(message), std::move(hint)}));
}

}  // namespace atest
