// Whether a table is long, and which of its columns hold the row, the column and the value.
#include "layout.hpp"

#include "cell.hpp"
#include "error.hpp"
#include "strings.hpp"
#include "vocabulary.hpp"

#include <tuple>
#include <unordered_map>

namespace cbalance::io {
namespace {

constexpr std::size_t most_columns = 24; // a wider table is long only if the user says so
constexpr std::size_t many_lines = 12;   // fewer may be in order by chance
constexpr const char *columns_flag = "--columns ROW,COLUMN,VALUE";

struct Column {
    std::size_t place = 0;
    std::string_view heading;
    bool text = false;
    bool whole = true;               // every cell is a whole number from 0 on
    std::vector<std::int64_t> codes; // equal for equal cells; the numbers, if they are whole
    std::size_t distinct = 0;

    Column(const Sheet &sheet, std::size_t first_row, std::size_t col) : place(col) {
        std::unordered_map<std::string_view, std::int64_t> code_of;
        std::size_t names = 0, filled = 0;
        for (std::size_t row = first_row; row < sheet.height(); ++row) {
            const Cell &cell = sheet.cell(row, col);
            const std::int64_t number = parse_integer(cell).value_or(-1);
            whole = whole && (number >= 0 || is_total(cell));
            names += cell.quoted || (number < 0 && is_word(cell));
            filled += !cell.empty() && !is_missing(cell);
            const std::int64_t code = number >= 0 ? number : -1 - std::ssize(code_of);
            codes.push_back(code_of.try_emplace(cell, code).first->second);
        }
        text = 2 * names > filled;
        distinct = code_of.size();
    }

    bool repeats() const { return distinct > 1 && 3 * distinct <= 2 * codes.size(); }
    bool is_named_key() const { return text || names_key(heading); }
};

// What two columns show, taken as the row and the column of each line.
struct KeyPair {
    const Column *row, *col;
    bool unique = false; // no pair comes twice
    bool sorted = false;

    KeyPair(const Column &first, const Column &second) : row(&first), col(&second) {
        std::vector<std::pair<std::int64_t, std::int64_t>> pairs, swapped;
        for (std::size_t k = 0; k < lines(); ++k) {
            pairs.emplace_back(first.codes[k], second.codes[k]);
            swapped.emplace_back(second.codes[k], first.codes[k]);
        }
        sorted = std::ranges::is_sorted(pairs) || std::ranges::is_sorted(swapped);
        std::ranges::sort(pairs);
        unique = std::ranges::adjacent_find(pairs) == pairs.end();
    }

    std::size_t lines() const { return row->codes.size(); }
    std::size_t cells() const { return row->distinct * col->distinct; }
    int named() const { return row->is_named_key() + col->is_named_key(); }
    bool repeats() const { return row->repeats() && col->repeats(); }
    bool is_regular() const { return repeats() && unique && (sorted || lines() == cells()); }

    // Among random pairs, lines^2 / (2 cells) would come twice.
    bool is_beyond_chance() const {
        return repeats() && unique && lines() >= many_lines &&
               (sorted || lines() * lines() > 10 * cells());
    }
};

// A stacked Series has words over its keys, and 0 or a year over its values. Keys come again
// further down, and headings do not.
bool heads_series(const Sheet &sheet) {
    const auto comes_again = [&](std::size_t row, std::size_t col) {
        for (std::size_t later = row + 1; later < sheet.height(); ++later)
            if (sheet.cell(later, col) == sheet.cell(row, col))
                return true;
        return false;
    };
    const auto heads = [&](std::size_t col) {
        return is_word(sheet.cell(0, col)) && !comes_again(0, col) && comes_again(1, col);
    };
    return heads(0) && heads(1);
}

// A header has a word above a number. pandas numbers the columns that have no names.
bool has_header(const Sheet &sheet, Labels stated) {
    if (stated != Labels::detect)
        return stated == Labels::cols || stated == Labels::both;
    if (sheet.height() < 2)
        return false;
    bool numbered = true, words_below = false;
    for (std::size_t col = 0; col < sheet.width(); ++col) {
        const Cell &cell = sheet.cell(0, col), &below = sheet.cell(1, col);
        if ((is_word(cell) || (cell.quoted && !below.quoted)) && !is_word(below))
            return true;
        numbered = numbered && cell == std::to_string(col);
        words_below = words_below || is_word(below);
    }
    return sheet.cell(0, 0).empty() || (numbered && words_below) || heads_series(sheet);
}

class LongFinder {
  public:
    LongFinder(const Sheet &sheet, const ReadOptions &options, Reading &doubts)
        : sheet_(sheet), options_(options), doubts_(doubts),
          forced_(options.form == Form::long_form || !options.columns.empty()) {
        layout_.form = Form::long_form;
        layout_.header_rows = has_header(sheet, options.labels) ? 1 : 0;
        for (std::size_t col = 0; col < sheet.width(); ++col)
            headings_.push_back(layout_.header_rows > 0       ? sheet.cell(0, col)
                                : sheet.comment_names.empty() ? std::string_view()
                                                              : sheet.comment_names[col]);
    }

    std::optional<Layout> find() {
        if (layout_.header_rows == sheet_.height())
            refuse(line(), "the table has labels but no numbers");
        if (!options_.columns.empty())
            take_stated_columns();
        else if (!take_joined_bins() && !take_likeliest_columns())
            return std::nullopt;
        describe();
        return layout_;
    }

  private:
    std::int64_t line() const { return sheet_.records[0].line; }
    bool has_headings() const { return !headings_.back().empty(); }

    std::string name(std::size_t col) const {
        return headings_[col].empty() ? "column " + std::to_string(col + 1) : quote(headings_[col]);
    }

    void take(std::size_t row, std::size_t col, std::size_t value) {
        layout_.row_key = {row};
        layout_.col_key = {col};
        layout_.value_col = value;
    }

    std::size_t stated_column(const std::string &word) const {
        if (const auto found = std::ranges::find(headings_, word); found != headings_.end())
            return static_cast<std::size_t>(found - headings_.begin());
        const std::int64_t number = parse_integer(word).value_or(0);
        if (number < 1 || number > std::ssize(headings_))
            refuse(line(), "--columns names " + quote(word) + ", which is neither a heading nor " +
                               "a number from 1 to " + std::to_string(headings_.size()));
        return static_cast<std::size_t>(number - 1);
    }

    void take_stated_columns() {
        const std::size_t row = stated_column(options_.columns.at(0)),
                          col = stated_column(options_.columns.at(1)),
                          value = stated_column(options_.columns.at(2));
        if (row == col || row == value || col == value)
            refuse(line(), "--columns names one column twice");
        take(row, col, value);
    }

    // `cooler dump --join`: the chromosome, start and end of two bins, and then the count.
    bool take_joined_bins() {
        if (sheet_.width() < 7)
            return false;
        bool named = headings_[0] == "chrom1";
        for (std::size_t row = layout_.header_rows; row < sheet_.height(); ++row)
            for (const std::size_t chrom : {0U, 3U}) {
                const auto start = parse_integer(sheet_.cell(row, chrom + 1));
                if (!start || parse_integer(sheet_.cell(row, chrom + 2)) <= start)
                    return false;
                named = named || (chrom == 3 && is_word(sheet_.cell(row, chrom)));
            }
        // Chromosomes may have bare numbers, and then the first bin starts at 0 and comes again.
        if (!named && !(layout_.header_rows == 0 && sheet_.height() >= many_lines &&
                        sheet_.cell(0, 0) == sheet_.cell(0, 3) &&
                        sheet_.cell(0, 2) == sheet_.cell(1, 2) && sheet_.cell(0, 1) == "0"))
            return false;
        layout_.row_key = {0, 1, 2};
        layout_.col_key = {3, 4, 5};
        layout_.value_col = 6;
        layout_.from_cooler = true;
        return true;
    }

    void measure_columns() {
        for (std::size_t col = 0; col < sheet_.width(); ++col)
            columns_.emplace_back(sheet_, layout_.header_rows, col).heading = headings_[col];
        const Column &first = columns_.front();
        const bool counts = first.whole && first.distinct == first.codes.size() &&
                            first.codes.front() <= 1 && std::ranges::is_sorted(first.codes);
        if (columns_.size() > 3 && (counts || has_index_column(sheet_)))
            columns_.erase(columns_.begin());
    }

    // Those that could be keys, the likeliest first. Bare numbers have their keys in front.
    std::vector<const Column *> key_candidates() const {
        if (!has_headings() && std::ranges::none_of(columns_, &Column::text))
            return {&columns_[0], &columns_[1]};
        std::vector<const Column *> keys;
        for (const Column &column : columns_)
            if (column.text || ((column.whole || names_key(column.heading) || forced_) &&
                                !names_value(column.heading)))
                keys.push_back(&column);
        std::ranges::stable_sort(keys, {}, [](const Column *column) {
            return std::tuple(!column->repeats(), !column->is_named_key(), column->distinct);
        });
        keys.resize(std::min<std::size_t>(keys.size(), 5));
        std::ranges::sort(keys, {}, &Column::place);
        return keys;
    }

    std::vector<const Column *> values_beside(const KeyPair &keys) const {
        std::vector<const Column *> values, named, unnamed;
        for (const Column &column : columns_)
            if (&column != keys.row && &column != keys.col && !column.text) {
                values.push_back(&column);
                if (!names_key(column.heading))
                    (names_value(column.heading) ? named : unnamed).push_back(&column);
            }
        return !named.empty() ? named : !unnamed.empty() ? unnamed : values;
    }

    std::optional<KeyPair> likeliest_keys() const {
        const auto merit = [](const KeyPair &keys) {
            return std::tuple(keys.row->distinct > 1 && keys.col->distinct > 1,
                              keys.repeats() ? keys.named() : -1, keys.named(), keys.unique,
                              keys.lines() == keys.cells());
        };
        const auto candidates = key_candidates();
        std::optional<KeyPair> best;
        for (std::size_t first = 0; first < candidates.size(); ++first)
            for (std::size_t second = first + 1; second < candidates.size(); ++second)
                if (const KeyPair keys(*candidates[first], *candidates[second]);
                    !values_beside(keys).empty() && (!best || merit(keys) > merit(*best)))
                    best = keys;
        return best;
    }

    enum class Verdict { wide, perhaps_long, likely_long, surely_long };

    Verdict judge(const KeyPair &keys, const std::vector<const Column *> &values) const {
        const bool one_value = values.size() == 1;
        const bool value_named = one_value && names_value(values[0]->heading);
        const auto fits = [](const Column *key) { return key->text || key->whole; };
        if (keys.row->text && keys.col->text)
            return one_value || keys.repeats() ? Verdict::surely_long : Verdict::wide;
        const bool some_repeat =
            keys.row->distinct < keys.lines() && keys.col->distinct < keys.lines();
        const bool alone = columns_.size() == 3;
        if (keys.named() == 2 && (keys.repeats() || (value_named && (some_repeat || alone))))
            return one_value || keys.unique ? Verdict::surely_long : Verdict::perhaps_long;
        // A further column of text with a different word on each line labels the rows.
        const bool labelled = std::ranges::any_of(columns_, [](const Column &column) {
            return column.text && column.distinct == column.codes.size();
        });
        const bool square_as_wide = options_.square && keys.lines() == columns_.size();
        if (labelled || square_as_wide || keys.lines() < 4 || !fits(keys.row) || !fits(keys.col) ||
            !keys.repeats())
            return Verdict::wide;
        if (keys.named() == 1 && one_value)
            return keys.unique || value_named ? Verdict::surely_long : Verdict::perhaps_long;
        if (has_headings() && one_value && keys.unique && (value_named || keys.is_beyond_chance()))
            return Verdict::surely_long;
        if (keys.is_beyond_chance())
            return one_value || (!has_headings() && keys.sorted && values.size() == 2)
                       ? Verdict::likely_long
                       : Verdict::perhaps_long;
        if (!one_value)
            return keys.named() == 1 && keys.is_regular() ? Verdict::perhaps_long : Verdict::wide;
        // Three columns of more than three lines cannot be the square matrix that is asked for.
        if (keys.is_regular() && ((has_headings() && keys.lines() >= 6) || options_.square))
            return Verdict::likely_long;
        const bool suggestive = keys.is_regular() || value_named ||
                                (keys.unique && !values[0]->whole) ||
                                (keys.sorted && keys.lines() >= many_lines);
        return suggestive ? Verdict::perhaps_long : Verdict::wide;
    }

    void refuse_unclear_columns(const KeyPair &keys, const std::vector<const Column *> &values) {
        if (values.size() > 1 && has_headings())
            refuse(line(), "this looks like a long table, with one entry a line, but its value may "
                           "be " +
                               name(values[0]->place) + " or " + name(values[1]->place) +
                               "; give " + columns_flag + ", or --form wide");
        for (const Column &column : columns_)
            if (!keys.unique && &column != keys.row && &column != keys.col &&
                &column != values[0] && column.is_named_key() && column.repeats())
                refuse(line(), "this long table has three keys, " + name(keys.row->place) + ", " +
                                   name(keys.col->place) + " and " + name(column.place) +
                                   ", and a matrix has two; give " + columns_flag +
                                   " to sum over the others");
    }

    bool take_likeliest_columns() {
        measure_columns();
        const auto keys = likeliest_keys();
        if (!keys && forced_)
            refuse(line(), std::string("found no two keys and a value; give ") + columns_flag);
        if (!keys)
            return false;
        const auto values = values_beside(*keys);
        const Verdict verdict = forced_ ? Verdict::surely_long : judge(*keys, values);
        if (verdict == Verdict::perhaps_long)
            doubts_.warnings.push_back(
                "this was read as a wide table, but it may be a long table, a list of entries "
                "whose row and column are in " +
                name(keys->row->place) + " and " + name(keys->col->place) +
                "; give --form long if so, or --form wide to confirm");
        if (verdict < Verdict::likely_long)
            return false;
        if (verdict == Verdict::likely_long)
            layout_.reading.warnings.emplace_back(
                "this was read as a long table, a list of entries (row, column, value); give "
                "--form long to confirm, or --form wide if it is a matrix");
        refuse_unclear_columns(*keys, values);
        take(keys->row->place, keys->col->place, values[0]->place);
        if (names_second_key(keys->row->heading) && !names_second_key(keys->col->heading))
            std::swap(layout_.row_key, layout_.col_key);
        layout_.from_cooler = headings_[layout_.row_key[0]] == "bin1_id" &&
                              headings_[layout_.col_key[0]] == "bin2_id";
        return true;
    }

    void describe() {
        const auto key = [&](const std::vector<std::size_t> &cols) {
            return name(cols.front()) + (cols.size() > 1 ? " to " + name(cols.back()) : "");
        };
        layout_.reading.notes.push_back("rows from " + key(layout_.row_key) + ", columns from " +
                                        key(layout_.col_key) + ", values from " +
                                        name(layout_.value_col));
        for (std::size_t col = 0; col < sheet_.width(); ++col)
            if (col != layout_.value_col && std::ranges::count(layout_.row_key, col) == 0 &&
                std::ranges::count(layout_.col_key, col) == 0)
                layout_.reading.left_out.push_back((headings_[col].empty() ? "" : "column ") +
                                                   name(col) + ", neither key nor value");
    }

    const Sheet &sheet_;
    const ReadOptions &options_;
    Reading &doubts_;
    bool forced_;
    Layout layout_;
    std::vector<std::string_view> headings_; // blank if there are none
    std::vector<Column> columns_;            // without one that numbers the lines
};

} // namespace

std::optional<Layout> find_long(const Sheet &sheet, const ReadOptions &options, Reading &doubts) {
    const bool forced = options.form == Form::long_form || !options.columns.empty();
    if (forced && sheet.width() < 3)
        refuse(sheet.records[0].line, "a long table needs three columns: row, column and value");
    if (!forced && (options.form == Form::wide || options.labels != Labels::detect ||
                    sheet.width() < 3 || sheet.width() > most_columns || sheet.height() < 2))
        return std::nullopt;
    return LongFinder(sheet, options, doubts).find();
}

} // namespace cbalance::io
