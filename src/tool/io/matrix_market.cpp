#include "matrix_market.hpp"

#include "entries.hpp"
#include "error.hpp"
#include "number.hpp"

#include <array>
#include <tuple>

namespace cbalance::io {
namespace {

using std::int64_t;
using std::to_string;

// The words of one line after another, without blank lines and comments.
class DataLines {
  public:
    explicit DataLines(Lines lines) : lines_(lines) {}

    bool next() {
        for (std::string_view line; lines_.next(line);) {
            line = trim(line);
            count_ = 0;
            for (auto word = take_word(line); !word.empty() && !is_comment_mark(word.front());
                 word = take_word(line), ++count_)
                if (count_ < words_.size())
                    words_[count_] = word;
            if (count_ > 0)
                return true;
        }
        return false;
    }

    void expect(std::size_t count, const char *meaning) const {
        if (count_ != count)
            fail(std::string("expected ") + meaning + ", but found " + to_string(count_) +
                 (count_ == 1 ? " field" : " fields") +
                 (count_ < count && bytes_left() == 0 ? ": the file may be truncated" : ""));
    }

    int64_t natural(std::size_t place, const char *meaning) const {
        const auto value = parse_integer(words_[place]);
        if (!value || *value < 0)
            fail(quote(words_[place]) + " is not a valid " + meaning);
        return *value;
    }

    // From 1 in the file, from 0 in the result.
    int64_t index(std::size_t place, const char *meaning, int64_t size) const {
        const int64_t value = natural(place, meaning);
        if (value == 0)
            fail(std::string(meaning) + " 0: Matrix Market counts from 1, so add 1 to every "
                                        "index if this file counts from 0");
        if (value > size)
            fail(std::string(meaning) + " " + to_string(value) + " exceeds the " + to_string(size) +
                 " of the size line");
        return value - 1;
    }

    double real(std::size_t place) const {
        const std::string_view word = words_[place];
        const Number value = parse_real(word);
        if (value.kind != Number::valid)
            fail(number_fault(word, value) +
                 (word.find(',') != word.npos ? "; Matrix Market takes a decimal point" : ""));
        return value.value;
    }

    [[noreturn]] void fail(const std::string &cause) const { refuse(number(), cause); }
    int64_t number() const { return lines_.number(); }
    std::size_t bytes_left() const { return lines_.bytes_left(); }

  private:
    Lines lines_;
    std::array<std::string_view, 4> words_;
    std::size_t count_ = 0;
};

struct Size {
    int64_t rows;
    int64_t cols;
    int64_t listed; // the entries that a coordinate file promises
};

Size read_size(DataLines &data, Banner banner) {
    if (!data.next())
        data.fail("the file ends before its size line: it is truncated");
    const bool sparse = banner.format == Banner::coordinate;
    data.expect(sparse ? 3 : 2, sparse ? "the numbers of rows, columns and entries"
                                       : "the numbers of rows and columns");
    const Size size{data.natural(0, "number of rows"), data.natural(1, "number of columns"),
                    sparse ? data.natural(2, "number of entries") : 0};
    if (banner.symmetry != Banner::general && size.rows != size.cols)
        data.fail("the banner states a symmetry, but the matrix is not square");
    return size;
}

Entries make_entries(const DataLines &data, Size size, Banner banner, const ReadOptions &options) {
    try {
        return Entries(size.rows, size.cols, banner.field == Banner::complex, options);
    } catch (const Error &error) {
        data.fail(error.what());
    }
}

// Where a symmetric file stores an entry: {larger index, smaller index, line, above the diagonal}.
using Place = std::tuple<int64_t, int64_t, int64_t, bool>;

// Such a pair may be a full matrix under the wrong banner, or two terms of a sum.
void refuse_mirror_pairs(std::vector<Place> &places) {
    const auto is_upper = [](const Place &place) { return std::get<bool>(place); };
    if (std::ranges::all_of(places, is_upper) || std::ranges::none_of(places, is_upper))
        return;
    std::ranges::sort(places);
    for (std::size_t k = 1; k < places.size(); ++k) {
        const auto [i, j, line, upper] = places[k];
        const auto [last_i, last_j, last_line, last_upper] = places[k - 1];
        if (i == last_i && j == last_j && upper != last_upper)
            refuse(line, (upper ? entry_name(j, i) : entry_name(i, j)) + " mirrors that of line " +
                             to_string(last_line) +
                             ", but the banner promises one triangle; if the file holds the whole "
                             "matrix, make the banner's last word \"general\"");
    }
}

class Reader {
  public:
    Reader(Lines lines, Banner banner, const ReadOptions &options)
        : data_(lines), banner_(banner), size_(read_size(data_, banner)),
          entries_(make_entries(data_, size_, banner, options)) {}

    Matrix read() && {
        if (banner_.format == Banner::coordinate)
            read_coordinates();
        else
            read_array();
        if (data_.next())
            data_.fail("more entries follow the " + to_string(size_.listed) +
                       " that the size line promises");
        return std::move(entries_).assemble();
    }

  private:
    bool mirrored() const { return banner_.symmetry != Banner::general; }

    void next_entry() {
        if (!data_.next())
            data_.fail("the file ends after " + to_string(seen_) + " of " +
                       to_string(size_.listed) +
                       " entries: it is truncated, or the size line is wrong");
        ++seen_;
    }

    std::complex<double> value_at(std::size_t place) const {
        if (banner_.field == Banner::pattern)
            return 1;
        return {data_.real(place), banner_.field == Banner::complex ? data_.real(place + 1) : 0};
    }

    void add(int64_t row, int64_t col, std::complex<double> value) {
        const auto put = banner_.format == Banner::array ? &Entries::add_dense : &Entries::add;
        (entries_.*put)(row, col, value, data_.number());
        if (banner_.symmetry == Banner::skew && row == col && value != 0.0)
            data_.fail(entry_name(row, col) + " is not 0, but the banner says skew-symmetric");
        if (!mirrored() || row == col)
            return;
        if (banner_.symmetry != Banner::symmetric)
            value = banner_.symmetry == Banner::skew ? -value : std::conj(value);
        (entries_.*put)(col, row, value, data_.number());
    }

    // The size line is believed only as far as the file's length bears it out.
    void reserve(std::size_t least_bytes_per_entry) {
        const std::size_t count = std::min(static_cast<std::size_t>(size_.listed),
                                           data_.bytes_left() / least_bytes_per_entry + 1);
        entries_.reserve(mirrored() ? 2 * count : count);
    }

    void read_coordinates() {
        reserve(4);
        std::vector<Place> places;
        while (seen_ < size_.listed) {
            next_entry();
            if (banner_.field == Banner::pattern)
                data_.expect(2, "a row and a column, as the banner says pattern");
            else if (banner_.field == Banner::complex)
                data_.expect(4, "a row, a column, and a real and an imaginary part");
            else
                data_.expect(3, "a row, a column and a value");
            const int64_t row = data_.index(0, "row index", size_.rows);
            const int64_t col = data_.index(1, "column index", size_.cols);
            add(row, col, value_at(2));
            if (mirrored() && row != col)
                places.emplace_back(std::max(row, col), std::min(row, col), data_.number(),
                                    row < col);
        }
        refuse_mirror_pairs(places);
    }

    // By columns; with a symmetry from the diagonal down, or from below it if that is skew.
    void read_array() {
        const int64_t below = banner_.symmetry == Banner::skew ? 1 : 0;
        size_.listed =
            mirrored() ? size_.rows * (size_.rows + 1 - 2 * below) / 2 : size_.rows * size_.cols;
        reserve(2);
        for (int64_t col = 0; col < size_.cols; ++col)
            for (int64_t row = mirrored() ? col + below : 0; row < size_.rows; ++row) {
                next_entry();
                if (banner_.field == Banner::complex)
                    data_.expect(2, "a real and an imaginary part");
                else
                    data_.expect(1, "one value a line, column after column");
                add(row, col, value_at(0));
            }
    }

    DataLines data_;
    Banner banner_;
    Size size_;
    Entries entries_;
    int64_t seen_ = 0;
};

} // namespace

Matrix read_matrix_market(Lines lines, Banner banner, const ReadOptions &options) {
    if (options.log_values && (banner.field != Banner::real || banner.symmetry == Banner::skew))
        refuse(lines.number(), "a complex, pattern or skew-symmetric file cannot hold logarithms");
    Matrix matrix = Reader(lines, banner, options).read();
    matrix.reading.format = "Matrix Market";
    if (banner.symmetry != Banner::general)
        matrix.reading.notes.emplace_back("one triangle only, mirrored");
    return matrix;
}

} // namespace cbalance::io
