#include "support/text_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "support/error.hpp"
#include "support/text.hpp"

namespace atest {
namespace {

constexpr std::size_t piece_size = 1U << 16U;

std::unique_ptr<std::istream> open_for_reading(const std::filesystem::path& path) {
    auto stream = std::make_unique<std::ifstream>(path, std::ios::binary);
    int cause = *stream ? 0 : errno;
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
        cause = EISDIR;
    }
    if (cause != 0) {
        throw InputError(
            fmt::format("{}: error: cannot read the file: {}", path.string(), std::strerror(cause)));
    }
    return stream;
}

void append_character(std::string& text, unsigned code) {
    const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    const unsigned lead = more == 0 ? 0 : 0xFF80U >> more;
    text += static_cast<char>(lead | (code >> (6 * more)));
    for (unsigned left = more; left > 0; --left) {
        text += static_cast<char>(0x80U | ((code >> (6 * (left - 1))) & 0x3FU));
    }
}

/// The length of the well-formed UTF-8 character at the start, or 0.
std::size_t utf8_length(std::string_view bytes) {
    const auto lead = static_cast<unsigned char>(bytes[0]);
    if (lead < 0x80) {
        return 1;
    }
    const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length ||
        !std::ranges::all_of(bytes.substr(1, length - 1), continues_character)) {
        return 0;
    }
    const auto second = static_cast<unsigned char>(bytes[1]);
    const bool overlong = (lead == 0xE0 && second < 0xA0) || (lead == 0xF0 && second < 0x90);
    const bool no_character = (lead == 0xED && second >= 0xA0) || (lead == 0xF4 && second >= 0x90);
    return overlong || no_character ? 0 : length;
}

bool is_ascii(std::string_view bytes) {
    unsigned char seen = 0;
    for (const char byte : bytes) {
        seen |= static_cast<unsigned char>(byte);
    }
    return seen < 0x80;
}

}  // namespace

TextReader::TextReader(const std::filesystem::path& path)
    : TextReader(open_for_reading(path), path.string()) {}

TextReader::TextReader(std::unique_ptr<std::istream> stream, std::string name)
    : stream_(std::move(stream)), name_(std::move(name)) {}

bool TextReader::append_to(std::string& text) {
    const std::size_t kept = bytes_.size();
    bytes_.resize(kept + piece_size);
    stream_->read(&bytes_[kept], piece_size);
    bytes_.resize(kept + static_cast<std::size_t>(stream_->gcount()));
    if (stream_->bad()) {
        throw InputError(fmt::format("{}: error: cannot read the file to its end", name_));
    }
    if (encoding_ == Encoding::unknown) {
        detect_encoding();
    }
    if (bytes_.empty()) {
        return false;
    }
    const std::size_t from = text.size();
    const bool last = stream_->eof();
    bytes_.erase(0, encoding_ == Encoding::utf8 ? decode_utf8(text, last) : decode_utf16(text, last));
    if (text.find('\0', from) != std::string::npos) {
        throw InputError(
            fmt::format("{}: error: this is not a text file in UTF-8, UTF-16 or Latin-1", name_));
    }
    unify_line_ends(text, from);
    return true;
}

void TextReader::detect_encoding() {
    const auto drop = [&](std::string_view mark) {
        const bool found = bytes_.starts_with(mark);
        bytes_.erase(0, found ? mark.size() : 0);
        return found;
    };
    // Without a mark, UTF-16 shows by the zero half of a first character that is ASCII.
    if (drop("\xFF\xFE") || (bytes_.size() >= 2 && bytes_[1] == 0)) {
        encoding_ = Encoding::utf16_little;
    } else if (drop("\xFE\xFF") || (bytes_.size() >= 2 && bytes_[0] == 0)) {
        encoding_ = Encoding::utf16_big;
    } else {
        drop("\xEF\xBB\xBF");
        encoding_ = Encoding::utf8;
    }
}

/// Returns the number of bytes used: a character may go on in the next piece.
std::size_t TextReader::decode_utf8(std::string& text, bool last) const {
    const std::string_view bytes = bytes_;
    if (is_ascii(bytes)) {
        text += bytes;
        return bytes.size();
    }
    std::size_t at = 0;
    while (at + (last ? 0 : 3) < bytes.size()) {
        if (const std::size_t length = utf8_length(bytes.substr(at)); length > 0) {
            text += bytes.substr(at, length);
            at += length;
        } else {
            append_character(text, static_cast<unsigned char>(bytes[at++]));
        }
    }
    return at;
}

std::size_t TextReader::decode_utf16(std::string& text, bool last) const {
    const std::size_t high = encoding_ == Encoding::utf16_big ? 0 : 1;
    const auto unit = [&](std::size_t at) -> unsigned {
        return static_cast<unsigned char>(bytes_[at + high]) * 256U +
               static_cast<unsigned char>(bytes_[at + 1 - high]);
    };
    if (last && bytes_.size() % 2 != 0) {
        throw InputError(fmt::format("{}: error: the file ends within a UTF-16 character", name_));
    }
    std::size_t at = 0;
    for (; at + (last ? 2 : 4) <= bytes_.size(); at += 2) {
        unsigned code = unit(at);
        if ((code & 0xFC00U) == 0xD800 && at + 4 <= bytes_.size() && (unit(at + 2) & 0xFC00U) == 0xDC00) {
            at += 2;
            code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(at) & 0x3FFU);
        } else if ((code & 0xF800U) == 0xD800) {
            code = 0xFFFD;
        }
        append_character(text, code);
    }
    return at;
}

void TextReader::unify_line_ends(std::string& text, std::size_t from) {
    if (!after_return_ && text.find('\r', from) == std::string::npos) {
        return;
    }
    std::size_t end = from;
    for (const char c : std::string_view(text).substr(from)) {
        if (c != '\n' || !after_return_) {
            text[end++] = c == '\r' ? '\n' : c;
        }
        after_return_ = c == '\r';
    }
    text.resize(end);
}

std::string read_text(TextReader& reader, std::size_t max_bytes) {
    std::string text;
    while (reader.append_to(text)) {
        if (text.size() > max_bytes) {
            throw InputError(fmt::format("{}: error: the file is larger than the limit of {:g} MiB",
                                         reader.name(), static_cast<double>(max_bytes) / (1U << 20U)));
        }
    }
    return text;
}

std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes) {
    TextReader reader(path);
    return read_text(reader, max_bytes);
}

}  // namespace atest
