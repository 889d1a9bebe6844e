// Which rows and columns of a wide table hold labels.
#include "layout.hpp"

#include "cell.hpp"
#include "error.hpp"
#include "strings.hpp"
#include "vocabulary.hpp"

#include <cmath>
#include <set>

namespace cbalance::io {
namespace {

using Cells = std::vector<Cell>;

Cells row_from(const Sheet &sheet, std::size_t row, std::size_t first_col) {
    const Cells &cells = sheet.records[row].cells;
    return {cells.begin() + static_cast<std::ptrdiff_t>(first_col), cells.end()};
}

Cells column_from(const Sheet &sheet, std::size_t first_row, std::size_t col) {
    Cells cells;
    for (std::size_t row = first_row; row < sheet.height(); ++row)
        cells.push_back(sheet.cell(row, col));
    return cells;
}

// A lone word among numbers is a typing error, not a sign of labels.
bool mostly_words(const Cells &cells) {
    return 2 * std::ranges::count_if(cells, is_word) >
           std::ssize(cells) - std::ranges::count_if(cells, is_missing);
}

bool are_labels(const Cells &cells) {
    return mostly_words(cells) ||
           (!cells.empty() && (std::ranges::all_of(cells, &Cell::quoted) ||
                               is_total(cells.front()) || is_total(cells.back())));
}

// A sample of the numbers that are entries in any reading.
struct Body {
    double count = 0, fractions = 0, like_years = 0, largest = 0;

    Body(const Sheet &sheet, std::size_t first_col) {
        for (std::size_t row = 1; row < std::min<std::size_t>(sheet.height(), 200); ++row)
            for (std::size_t col = first_col; col < sheet.width(); ++col)
                if (const auto value = any_number(sheet.cell(row, col))) {
                    ++count;
                    fractions += *value != std::floor(*value);
                    like_years += *value >= 1800 && *value <= 2200;
                    largest = std::max(largest, *value);
                }
    }
};

// How much a line of numbers looks like names. From `distinct` on, they are different whole numbers.
enum class Likeness { none, distinct, ascending, notable, counting, clear };

Likeness likeness(Cells cells, const Body &body) {
    const bool ends_in_word = cells.size() > 2 && is_word(cells.back()); // 0, 5, 10, 15+
    if (ends_in_word)
        cells.pop_back();
    std::vector<std::int64_t> values;
    bool padded = false, one_width = true;
    for (const Cell &cell : cells) {
        values.push_back(parse_integer(cell).value_or(-1));
        padded = padded || (cell.size() > 1 && cell[0] == '0' && is_digit(cell[1]));
        one_width = one_width && cell.size() == cells.front().size();
    }
    const std::set<std::int64_t> set(values.begin(), values.end());
    const auto n = std::ssize(values);
    if (n < 2 || std::ssize(set) < n || *set.begin() < 0)
        return Likeness::none;
    const std::int64_t low = *set.begin(), high = *set.rbegin();
    const bool ascends = std::ranges::is_sorted(values);
    const bool years = low >= 1800 && high <= 2200 && 4 * body.like_years <= body.count &&
                       (ascends || high - low < 5 * n);
    if (years || (padded && one_width) || (ends_in_word && ascends && n > 2))
        return Likeness::clear;
    if (ascends && high - low == n - 1 && (n >= 3 || low >= 1000))
        return Likeness::counting;
    const bool apart = low >= 100 && static_cast<double>(low) > body.largest;
    const bool only_whole = 2 * body.fractions > body.count;
    if (n >= 3 && ((apart && (one_width || ascends)) || (only_whole && (ascends || n > 3)) ||
                   (ascends && n >= 6)))
        return Likeness::notable;
    return ascends && n >= 3 ? Likeness::ascending : Likeness::distinct;
}

bool has_blank_cell(const Sheet &sheet, std::size_t first_row) {
    for (std::size_t row = first_row; row < sheet.height(); ++row)
        if (std::ranges::any_of(sheet.records[row].cells, &Cell::empty))
            return true;
    return false;
}

// Decides by the corner, and by the two edges that start beside it and below it.
class LabelFinder {
  public:
    LabelFinder(const Sheet &sheet, Reading &reading)
        : sheet_(sheet), reading_(reading), corner_(sheet.cell(0, 0)), top_(row_from(sheet, 0, 1)),
          left_(column_from(sheet, 1, 0)), body_(sheet, 1) {}

    Labels find() {
        const bool header = are_labels(top_), row_labels = are_labels(left_);
        if ((header && row_labels) || ((header || row_labels) && corner_.empty()))
            return Labels::both;
        if (header)
            return settle(left_, "column", names_key(corner_) && !names_key(top_.front()), "cols")
                       ? Labels::both
                       : Labels::cols;
        if (row_labels)
            return settle(top_, "row", names_key(corner_) && !names_key(left_.front()), "rows")
                       ? Labels::both
                       : Labels::rows;
        if (!corner_.empty() && !is_word(corner_)) {
            doubt_bare_grid();
            return Labels::none;
        }
        if (top_.empty() || left_.empty())
            return top_.empty() ? Labels::cols : Labels::rows;
        if (!both_edges_are_names())
            refuse(sheet_.records[0].line,
                   "the first row and column may hold labels or entries; say which have labels "
                   "with --labels none, rows, cols or both");
        return Labels::both;
    }

  private:
    // One edge has labels, and this one has numbers. Tells whether they are labels too.
    bool settle(const Cells &edge, const std::string &noun, bool key_corner, const char *other) {
        if (edge.empty())
            return false;
        const Likeness like = likeness(edge, body_);
        const bool labels = like >= (key_corner ? Likeness::distinct : Likeness::counting);
        const std::string subject = "the first " + noun + " (" + span_of(edge) + ") was read as ";
        if (labels && !(key_corner && like >= Likeness::ascending))
            reading_.warnings.push_back(subject + "labels; give --labels both to confirm, or " +
                                        "--labels " + other + " if it holds entries");
        if (!labels && like >= (edge.size() > 3 ? Likeness::ascending : Likeness::notable))
            reading_.warnings.push_back(subject + "entries; give --labels both if it holds " +
                                        "labels, or --labels " + other + " to confirm");
        return labels;
    }

    // A blank corner among other blanks may be an absent entry, so it needs more evidence.
    bool both_edges_are_names() const {
        const Likeness top = likeness(top_, body_), left = likeness(left_, body_);
        const Likeness least = std::min(top, left), most = std::max(top, left);
        if (least >= Likeness::ascending || (least > Likeness::none && most == Likeness::clear))
            return true;
        if (corner_.empty() && has_blank_cell(sheet_, 1))
            return false;
        const auto ascends = [](const Cells &cells) {
            const auto value = [](const Cell &cell) { return parse_integer(cell).value_or(-1); };
            return value(cells.front()) >= 0 &&
                   std::ranges::adjacent_find(cells, std::greater_equal(), value) == cells.end();
        };
        return std::ranges::equal(top_, left_) || (ascends(top_) && ascends(left_)) ||
               (least > Likeness::none && (names_key(corner_) || most >= Likeness::notable));
    }

    bool stands_out(const Cells &cells) const {
        if (cells.size() == 2 && cells[0] == "0" && cells[1] == "1") // pandas' default header
            return sheet_.height() > 3;
        const bool textbook = cells.size() == 3 && cells[0] == "1" && body_.fractions == 0;
        return !textbook && likeness(cells, body_) >= Likeness::notable;
    }

    void doubt_bare_grid() {
        if (top_.empty() || left_.empty())
            return;
        const Cells row = row_from(sheet_, 0, 0), column = column_from(sheet_, 0, 0);
        const auto doubt = [&](const std::string &what, const char *flag) {
            reading_.warnings.push_back("every number was read as an entry, but the first " + what +
                                        " may hold labels; give --labels " + flag +
                                        " if so, or --labels none to confirm");
        };
        const bool same_names = corner_ == "0" && std::ranges::equal(top_, left_) &&
                                likeness(top_, body_) >= Likeness::counting;
        if (same_names || (stands_out(top_) && stands_out(left_)))
            doubt("row and column (" + span_of(top_) + ")", "both");
        else if (stands_out(row))
            doubt("row (" + span_of(row) + ")", "cols");
        else if (stands_out(column))
            doubt("column (" + span_of(column) + ")", "rows");
    }

    const Sheet &sheet_;
    Reading &reading_;
    Cell corner_;
    Cells top_, left_;
    Body body_;
};

// A data frame that was saved with its line numbers has its labels in the second column.
bool index_precedes_labels(const Sheet &sheet) {
    if (!has_index_column(sheet))
        return false;
    const Cells second = column_from(sheet, 1, 1);
    return are_labels(second) || (names_key(sheet.cell(0, 1)) && !names_key(sheet.cell(0, 2)) &&
                                  likeness(second, Body(sheet, 2)) >= Likeness::ascending);
}

// Labels of several levels, as pandas writes a MultiIndex.
void add_levels(const Sheet &sheet, Layout &layout) {
    while (!layout.row_key.empty() && layout.value_col + 1 < sheet.width() &&
           mostly_words(column_from(sheet, layout.header_rows, layout.value_col))) {
        layout.row_key.push_back(layout.value_col++);
        layout.reading.notes.push_back("column " + std::to_string(layout.value_col) +
                                       " is text, and part of the row labels");
    }
    if (layout.header_rows == 0 || layout.row_key.empty())
        return;
    // Below the levels of the header comes a line with nothing but the names of the row labels.
    const Cells top = row_from(sheet, 0, layout.value_col);
    const bool repeats = std::ranges::adjacent_find(top) != top.end();
    for (std::size_t row = 2; repeats && row < 4 && row + 1 < sheet.height(); ++row)
        if (std::ranges::all_of(row_from(sheet, row, layout.value_col), &Cell::empty))
            layout.header_rows = row + 1;
    if (repeats && layout.header_rows == 1 && sheet.height() > 2 &&
        std::ranges::all_of(row_from(sheet, 1, layout.value_col), is_word))
        layout.header_rows = 2;
    if (layout.header_rows > 1)
        layout.reading.notes.push_back("the header has " + counted(layout.header_rows, "line"));
}

// Where blank cells stand for zeros, a blank row or column may be the matrix's own, or a margin.
void refuse_unclear_blanks(const Sheet &sheet, const Layout &layout) {
    const bool row = sheet.blank_row_line != 0 && layout.row_key.empty();
    if ((row || (sheet.had_blank_column && layout.header_rows == 0)) &&
        has_blank_cell(sheet, layout.header_rows))
        refuse(row ? sheet.blank_row_line : sheet.records[0].line,
               std::string(row ? "this blank row" : "a blank column") +
                   " may or may not belong to the matrix; write a 0 in it, or remove it");
}

} // namespace

Layout find_wide(const Sheet &sheet, const ReadOptions &options) {
    Layout layout;
    Labels labels = options.labels;
    if (labels == Labels::detect && index_precedes_labels(sheet)) {
        labels = Labels::both;
        layout.value_col = 1;
        layout.reading.left_out.emplace_back("column 1, which numbers the lines");
    } else if (labels == Labels::detect) {
        labels = LabelFinder(sheet, layout.reading).find();
    }
    layout.header_rows = labels == Labels::cols || labels == Labels::both ? 1 : 0;
    if (labels == Labels::rows || labels == Labels::both)
        layout.row_key = {layout.value_col++};
    if (layout.header_rows == sheet.height() || layout.value_col == sheet.width())
        refuse(sheet.records[0].line, "the table has labels but no numbers");
    add_levels(sheet, layout);
    refuse_unclear_blanks(sheet, layout);
    return layout;
}

} // namespace cbalance::io
