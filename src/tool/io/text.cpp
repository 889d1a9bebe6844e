#include "text.hpp"

#include "error.hpp"
#include "foreign.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <optional>
#include <vector>

#include <iconv.h>
#include <sys/stat.h>
#include <zlib.h>

namespace cbalance::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t chunk_bytes = 1 << 16;
constexpr std::string_view gzip_magic = "\x1F\x8B";

// The text, a copy while it grows or is decoded, and the entries are all held at once.
void require_room_for_text(std::size_t bytes, const ReadOptions &options) {
    require_memory(4.0 * static_cast<double>(bytes), "reading the file", options);
}

std::string gunzip(std::string_view packed, const ReadOptions &options) {
    z_stream stream{};
    if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK)
        throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream *)> guard(&stream, inflateEnd);
    std::string text;
    std::vector<char> chunk(chunk_bytes);
    for (;;) {
        const auto offered = static_cast<uInt>(std::min(packed.size(), chunk_bytes));
        stream.next_in = reinterpret_cast<const Bytef *>(packed.data());
        stream.avail_in = offered;
        stream.next_out = reinterpret_cast<Bytef *>(chunk.data());
        stream.avail_out = chunk_bytes;
        const int status = inflate(&stream, Z_NO_FLUSH);
        if (status == Z_BUF_ERROR)
            refuse("the gzip data ends early: the file is truncated");
        if (status != Z_OK && status != Z_STREAM_END)
            refuse(std::string("the gzip data is damaged: ") +
                   (stream.msg ? stream.msg : zError(status)));
        packed.remove_prefix(offered - stream.avail_in);
        text.append(chunk.data(), chunk_bytes - stream.avail_out);
        require_room_for_text(text.size(), options);
        if (status != Z_STREAM_END)
            continue;
        // Members may follow one another (bgzip, cat), and zeros may pad the last.
        if (packed.find_first_not_of('\0') == std::string_view::npos)
            return text;
        inflateReset(&stream);
    }
}

std::optional<std::string> convert(std::string &bytes, const char *from, const char *to) {
    std::string converted(3 * bytes.size(), '\0');
    const iconv_t converter = iconv_open(to, from);
    if (converter == reinterpret_cast<iconv_t>(-1))
        refuse(std::string("this system cannot convert ") + from + " to " + to);
    char *in = bytes.data();
    char *out = converted.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = converted.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
    if (in_left != 0)
        return std::nullopt;
    converted.resize(converted.size() - out_left);
    return converted;
}

// By the byte-order mark or, without one, by the zero half of a first character in ASCII.
const char *wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv))
        return "UTF-32LE";
    if (bytes.starts_with("\0\0\xFE\xFF"sv))
        return "UTF-32BE";
    if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && !bytes[0] && bytes[1]))
        return "UTF-16BE";
    return nullptr;
}

void unify_line_ends(std::string &text) {
    std::size_t kept = text.find('\r');
    if (kept == std::string::npos)
        return;
    for (std::size_t i = kept; i < text.size(); ++i)
        if (text[i] != '\r' || text[i + 1] != '\n')
            text[kept++] = text[i] == '\r' ? '\n' : text[i];
    text.resize(kept);
}

} // namespace

std::string read_bytes(const std::string &path, const ReadOptions &options) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE *)> opened(
        path == "-" ? nullptr : std::fopen(path.c_str(), "rb"), std::fclose);
    std::FILE *const file = path == "-" ? stdin : opened.get();
    if (!file)
        throw Error(Fault::no_input, std::strerror(errno));
    std::string bytes;
    if (struct stat status{}; fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
        require_room_for_text(static_cast<std::size_t>(status.st_size), options);
        bytes.reserve(static_cast<std::size_t>(status.st_size));
    }
    std::vector<char> chunk(chunk_bytes);
    while (!std::feof(file)) {
        const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), file);
        if (std::ferror(file))
            throw Error(errno == EISDIR ? Fault::no_input : Fault::input_output,
                        std::strerror(errno));
        bytes.append(chunk.data(), count);
        require_room_for_text(bytes.size(), options);
    }
    return bytes;
}

std::string to_utf8(std::string bytes) {
    unsigned char bits = 0;
    for (const char c : bytes)
        bits |= static_cast<unsigned char>(c);
    if (bits < 0x80 || convert(bytes, "UTF-8", "UTF-16LE"))
        return bytes;
    if (auto text = convert(bytes, "WINDOWS-1252", "UTF-8"))
        return std::move(*text);
    // Windows-1252 leaves five bytes undefined, and Latin-1 none.
    return convert(bytes, "ISO-8859-1", "UTF-8").value();
}

std::string decode_text(std::string bytes, const ReadOptions &options) {
    if (bytes.starts_with(gzip_magic))
        bytes = gunzip(bytes, options);
    refuse_foreign_format(bytes);
    if (const char *encoding = wide_encoding(bytes)) {
        auto text = convert(bytes, encoding, "UTF-8");
        if (!text)
            refuse(std::string("the file starts as ") + encoding + ", but is damaged or truncated");
        bytes = std::move(*text);
    }
    if (bytes.find('\0') != std::string::npos)
        refuse("this is not a text file: it holds zero bytes");
    if (bytes.starts_with("\xEF\xBB\xBF"))
        bytes.erase(0, 3);
    if (bytes.ends_with('\x1A')) // the end-of-file mark of DOS
        bytes.pop_back();
    unify_line_ends(bytes);
    return to_utf8(std::move(bytes));
}

} // namespace cbalance::io
