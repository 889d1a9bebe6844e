#include "io/number.hpp"
#include "io/output_file.hpp"
#include "io/text.hpp"

#include <clocale>
#include <locale>

#include "files.hpp"

namespace cbalance::testing {
namespace {

std::string decoded(const std::string &bytes) {
    return io::decode_text(bytes, {});
}

template <class Unit>
std::string encode(std::basic_string_view<Unit> text, bool big_endian) {
    std::string bytes;
    for (const Unit unit : text)
        for (std::size_t k = 0; k < sizeof unit; ++k)
            bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - k : k));
    return bytes;
}

std::string gzip(const std::string &text) {
    const Scratch scratch;
    io::OutputFile file("a.gz");
    file.write(text);
    file.commit();
    return get("a.gz");
}

TEST(encodings_become_utf8) {
    const std::string text = "a\u00e9\u20ac\U0001F600\n";
    for (const bool big : {false, true}) {
        assert_text(decoded(encode<char16_t>(u"\uFEFFa\u00e9\u20ac\U0001F600\r\n", big)), text);
        assert_text(decoded(encode<char16_t>(u"a\u00e9\u20ac\U0001F600\n", big)), text);
        assert_text(decoded(encode<char32_t>(U"\uFEFFa\u00e9\u20ac\U0001F600\n", big)), text);
    }
    assert_text(decoded("\uFEFF" + text), text);
    assert_text(decoded("\xE9\x80"), "\u00e9\u20ac");
    assert_text(decoded("\xE9\x81"), "\u00e9\xC2\x81");
}

TEST(line_ends_become_newlines) {
    assert_text(decoded("a\r\nb\rc\nd\r\x1A"), "a\nb\nc\nd\n");
}

TEST(a_matrix_survives_all_wrappings_at_once) {
    const std::string bytes = encode<char16_t>(
        u"\uFEFF%%MatrixMarket matrix array real general\r\n1 2\r\n.5\r1D2", false);
    expect_dense(io::parse_matrix(gzip(bytes)), 1, {0.5, 100});
}

// Gives C++ a decimal comma for as long as it lives, and C too if a German locale is installed.
class CommaLocale {
  public:
    CommaLocale() {
        std::locale::global({std::locale::classic(), new Comma});
        std::setlocale(LC_ALL, "de_DE.UTF-8");
    }
    ~CommaLocale() { std::locale::global(std::locale::classic()); }

  private:
    struct Comma : std::numpunct<char> {
        char do_decimal_point() const override { return ','; }
    };
};

TEST(the_locale_plays_no_part) {
    const CommaLocale locale;
    expect_dense(io::parse_matrix(coordinate("real general", "1 1 1\n1 1 1.25\n")), 1, {1.25});
    expect_dense(io::parse_matrix("1.25,2\n3,4\n"), 2, {1.25, 2, 3, 4});
    assert_text(io::format_real(1.25), "1.25");
}

TEST(gzip_is_unpacked_whole_or_refused) {
    const std::string text(300000, 'x');
    const std::string packed = gzip(text);
    assert_at_most(static_cast<double>(packed.size()), 2000);
    assert_true(decoded(packed + gzip("y") + std::string(9, '\0')) == text + "y");
    expect_refused(packed.substr(0, packed.size() - 3), "truncated");
    std::string damaged = packed;
    damaged[damaged.size() - 6] ^= 1;
    expect_refused(damaged, "gzip data is damaged");
    expect_refused(packed, "the limit is 1 MB", {.max_bytes = 1000000});
}

TEST(what_is_not_text_is_named) {
    expect_refused("PK\3\4...", "workbook");
    expect_refused(std::string(1024, '\0').replace(257, 5, "ustar"), "tar archive");
    expect_refused(std::string("ab\0c", 4), "not a text file");
    expect_refused("\xFF\xFE!", "UTF-16LE, but is damaged");
}

TEST(errors_name_the_file) {
    const Scratch scratch;
    put("a.mtx", "1,2\n");
    expect_error([] { io::read_matrix("a.mtx"); }, "a.mtx: line 1: no banner");
    expect_error([] { io::read_matrix("a.mtx", {.max_bytes = 1}); }, "reading the file would take");
    expect_error([] { io::read_matrix("b.mtx"); }, "b.mtx: No such file", io::Fault::no_input);
    expect_error([] { io::read_matrix("."); }, "directory", io::Fault::no_input);
}

} // namespace
} // namespace cbalance::testing
