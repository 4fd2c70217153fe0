#pragma once

#include <filesystem>
#include <istream>
#include <memory>
#include <string>

namespace atest {

/// Reads text piece by piece as UTF-8 with "\n" line ends. The bytes may be UTF-8 or UTF-16, with or without
/// a byte-order mark; those that are no UTF-8 are taken as Latin-1. Throws InputError.
class TextReader {
public:
    explicit TextReader(const std::filesystem::path& path);
    /// `name` stands for the file in messages.
    TextReader(std::unique_ptr<std::istream> stream, std::string name);

    /// Appends the next piece. False at the end of the file.
    bool append_to(std::string& text);

    const std::string& name() const { return name_; }

private:
    enum class Encoding { unknown, utf8, utf16_little, utf16_big };

    void detect_encoding();
    std::size_t decode_utf8(std::string& text, bool last) const;
    std::size_t decode_utf16(std::string& text, bool last) const;
    void unify_line_ends(std::string& text, std::size_t from);

    std::unique_ptr<std::istream> stream_;
    std::string name_;
    std::string bytes_;  ///< read, but not yet decoded
    Encoding encoding_ = Encoding::unknown;
    bool after_return_ = false;
};

/// All that is left, or an InputError if that is more than `max_bytes`.
std::string read_text(TextReader& reader, std::size_t max_bytes);

std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes);

}  // namespace atest
