#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace atest {

/// The text of a specification, in UTF-8.
struct Source {
    std::string path;
    std::string text;
};

/// Byte offsets into Source::text.
struct SourceSpan {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
};

/// Counted from 1; columns are characters.
struct SourcePlace {
    std::uint32_t line = 1;
    std::uint32_t column = 1;
};

enum class Severity { warning, error };

struct Diagnostic {
    Severity severity = Severity::error;
    SourceSpan span;
    std::string message;
    std::string hint;  ///< what to do next; may be empty
};

SourcePlace locate(const Source& source, SourceSpan span);

std::string_view excerpt(const Source& source, SourceSpan span);

/// "file:line:col: error: message", the line with the span underlined, and the hint.
std::string render(const Source& source, const Diagnostic& diagnostic);

/// Throws the rendered error as an InputError.
[[noreturn]] void fail_at(const Source& source, SourceSpan span, std::string message, std::string hint = {});

}  // namespace atest
