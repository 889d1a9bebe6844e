#include "rutherford_boeing.hpp"

#include "entries.hpp"
#include "error.hpp"
#include "number.hpp"
#include "strings.hpp"

#include <array>

#if CBALANCE_WITH_RBIO
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include <RBio.h>
#include <unistd.h>
#endif

namespace cbalance::io {
namespace {

using Header = std::array<std::string_view, 4>;

Header take_header(Lines &lines) {
    Header header;
    for (std::string_view &line : header)
        lines.next(line);
    return header;
}

#if CBALANCE_WITH_RBIO

// The whole number that is the word at this place, counted from 0, or else 0.
std::int64_t number_at(std::string_view line, int place) {
    while (place-- > 0)
        take_word(line);
    return parse_integer(take_word(line)).value_or(0);
}

// The width of the fields in the format at this place: 5 for (16I5), 16 for (1P,5E16.8).
std::size_t field_width(std::string_view formats, int place) {
    const std::string lower = lowercase(formats);
    std::size_t at = lower.find('(');
    while (place-- > 0 && at != lower.npos)
        at = lower.find('(', lower.find(')', at));
    at = lower.find_first_of("iedfg", at);
    return at == lower.npos ? 0 : std::strtoul(lower.c_str() + at + 1, nullptr, 10);
}

// Fortran's fields may touch, and RBio needs a space between them. Writers that do not keep to
// their own format show it by a field with two words.
std::string spaced(std::string_view line, std::size_t width) {
    std::string fields;
    for (std::size_t at = 0; width > 0 && at < line.size(); at += width) {
        const std::string_view field = trim(line.substr(at, width));
        if (parse_real(field).kind == Number::malformed && !field.empty())
            return std::string(line);
        fields.append(" ").append(field);
    }
    const bool fits =
        width > 0 && line.substr(0, line.find_last_not_of(' ') + 1).size() % width == 0;
    return fits ? fields : std::string(line);
}

// The file as RBio can read it: with fields apart, and without right-hand sides.
std::string normalised(std::string_view text) {
    Lines lines(text);
    const Header header = take_header(lines);
    for (int place = 1; place <= 3; ++place)
        if (const std::int64_t size = number_at(header[2], place);
            size < 0 ||
            size > (place == 1 ? 1 << 30 : std::min<std::int64_t>(std::ssize(text), 1 << 29)))
            refuse(3, "this Rutherford-Boeing file is too short for its sizes, or too large");
    std::string result = "matrix\n";
    for (std::size_t k = 1; k < header.size(); ++k)
        result.append(header[k].substr(0, 80)).push_back('\n');
    std::string_view line;
    if (number_at(header[1], 4) > 0)
        lines.next(line);
    for (int part = 0; part < 3; ++part) {
        const std::size_t width = field_width(header[3], part);
        for (std::int64_t left = number_at(header[1], part + 1); left > 0 && lines.next(line);
             --left)
            result.append(spaced(line, width)).push_back('\n');
    }
    return result;
}

// RBio reads by name, and the text may have come from a pipe or from gzip.
class TemporaryCopy {
  public:
    explicit TemporaryCopy(const std::string &text) {
        std::error_code ignored;
        path_ = std::filesystem::temp_directory_path(ignored) / "cbalance-XXXXXX";
        const int descriptor = mkstemp(path_.data());
        if (descriptor < 0)
            throw Error(Fault::cannot_create, "cannot create the temporary file " + path_);
        close(descriptor);
        written_ = (std::ofstream(path_, std::ios::binary) << text).flush().good();
    }
    TemporaryCopy(const TemporaryCopy &) = delete;
    TemporaryCopy &operator=(const TemporaryCopy &) = delete;
    ~TemporaryCopy() { unlink(path_.c_str()); }

    char *path() {
        if (!written_)
            throw Error(Fault::input_output, "cannot write the temporary file " + path_);
        return path_.data();
    }

  private:
    std::string path_;
    bool written_ = false;
};

// Compressed columns, counted from 0, as RBio gives them unchecked.
struct Raw {
    enum { pattern = 1, complex = 2 };
    enum { symmetric = 1, hermitian = 2, skew = 3 };

    int rows = 0, cols = 0, count = 0, field = 0, symmetry = 0;
    int *colptr = nullptr, *rowind = nullptr;
    double *values = nullptr;

    Raw() = default;
    Raw(const Raw &) = delete;
    Raw &operator=(const Raw &) = delete;
    ~Raw() {
        std::free(colptr);
        std::free(rowind);
        std::free(values);
    }

    void read(char *path) {
        char title[73], key[9], type[4];
        int element_values = 0, elemental = 0, size = 0;
        const int status =
            RBreadraw_i(path, title, key, type, &rows, &cols, &count, &element_values, &field,
                        &symmetry, &elemental, &size, &colptr, &rowind, &values);
        if (status == RBIO_OUT_OF_MEMORY)
            throw std::bad_alloc();
        if (status != RBIO_OK || colptr[0] != 0 || colptr[cols] != count ||
            !std::is_sorted(colptr, colptr + cols + 1) || (symmetry > 0 && rows != cols) ||
            std::any_of(rowind, rowind + count, [&](int row) { return row < 0 || row >= rows; }))
            refuse("this Rutherford-Boeing file is damaged or truncated");
    }

    std::complex<double> value(std::ptrdiff_t entry) const {
        if (field == complex)
            return {values[2 * entry], values[2 * entry + 1]};
        return field == pattern ? 1 : values[entry];
    }

    std::complex<double> mirror(std::complex<double> own) const {
        return symmetry == skew ? -own : symmetry == hermitian ? std::conj(own) : own;
    }
};

#endif

} // namespace

bool is_rutherford_boeing(std::string_view text) {
    Lines lines(text);
    const Header header = take_header(lines);
    const std::string type = lowercase(header[2].substr(0, 4));
    return type.size() == 4 && type.find_first_of("rcpiq") == 0 &&
           type.find_first_of("suhzr", 1) == 1 && type.find_first_of("ae", 2) == 2 &&
           type[3] == ' ' && trim(header[3]).starts_with('(');
}

#if CBALANCE_WITH_RBIO

Matrix read_rutherford_boeing(std::string_view text, const ReadOptions &options) {
    Lines lines(text);
    const std::string type = lowercase(take_header(lines)[2].substr(0, 3));
    if (type[2] == 'e')
        refuse(3, "this Rutherford-Boeing file holds finite elements; assemble them first");
    if (options.log_values && (type[0] == 'c' || type[0] == 'p' || type[1] == 'z'))
        refuse(3, "a complex, pattern or skew-symmetric file cannot hold logarithms");
    Raw raw;
    raw.read(TemporaryCopy(normalised(text)).path());
    Entries entries(raw.rows, raw.cols, raw.field == Raw::complex, options);
    entries.reserve(static_cast<std::size_t>(raw.count) * (raw.symmetry > 0 ? 2 : 1));
    for (int col = 0; col < raw.cols; ++col)
        for (int entry = raw.colptr[col]; entry < raw.colptr[col + 1]; ++entry) {
            const int row = raw.rowind[entry];
            if (raw.symmetry > 0 && row < col)
                refuse(3, "the type promises the lower triangle, but there is " +
                              entry_name(row, col));
            entries.add(row, col, raw.value(entry), 3);
            if (raw.symmetry > 0 && row != col)
                entries.add(col, row, raw.mirror(raw.value(entry)), 3);
        }
    Matrix matrix = std::move(entries).assemble();
    matrix.reading.format = "Rutherford-Boeing";
    if (raw.symmetry > 0)
        matrix.reading.notes.emplace_back("one triangle only, mirrored");
    return matrix;
}

#else

Matrix read_rutherford_boeing(std::string_view, const ReadOptions &) {
    refuse("this is a Rutherford-Boeing or Harwell-Boeing file, and this cbalance was built "
           "without RBio; in Python, convert it with "
           "scipy.io.mmwrite(\"a.mtx\", scipy.io.hb_read(FILE))");
}

#endif

} // namespace cbalance::io
