#include "sheet.hpp"

#include "cell.hpp"
#include "error.hpp"
#include "strings.hpp"

#include <span>

namespace cbalance::io {
namespace {

// "#1" may be a label, so a comment needs a space after its mark.
bool is_comment(std::string_view line) {
    return line == "#" || line.starts_with("# ") || line.starts_with("##");
}

bool has_unquoted(std::string_view line, char wanted) {
    bool in_quotes = false;
    for (const char c : line) {
        in_quotes ^= c == '"';
        if (c == wanted && !in_quotes)
            return true;
    }
    return false;
}

// The lines that have the delimiter, less those that lack it. Nothing if no line has it.
std::optional<std::int64_t> majority_for(char delimiter, std::string_view text) {
    std::int64_t with = 0;
    std::int64_t without = 0;
    Lines lines(text);
    for (std::string_view line; lines.next(line);)
        if (line = trim(line); !line.empty() && !is_comment(line))
            ++(has_unquoted(line, delimiter) ? with : without);
    return with > 0 ? std::optional(with - without) : std::nullopt;
}

// Beside tabs or semicolons a comma is a decimal mark, and beside any of these a space is padding.
char find_delimiter(std::string_view text, Decimal decimal) {
    for (const char delimiter : std::string_view(decimal == Decimal::comma ? "\t;" : "\t;,"))
        if (majority_for(delimiter, text) >= 0)
            return delimiter;
    if (majority_for(' ', text) > 0)
        return ' ';
    return decimal != Decimal::comma && majority_for(',', text) ? ',' : '\0';
}

class Cutter {
  public:
    Cutter(std::string &text, char delimiter) : text_(text), delimiter_(delimiter) {}

    bool done() const { return at_ >= text_.size(); }

    std::string_view peek_line() const {
        return std::string_view(text_).substr(at_, text_.find('\n', at_) - at_);
    }

    void skip_line() {
        at_ += peek_line().size() + 1;
        ++line_;
    }

    Record record() {
        Record record{line_, {}};
        do
            record.cells.push_back(cell());
        while (pass_delimiter());
        ++line_;
        return record;
    }

  private:
    bool is_delimiter(char c) const { return delimiter_ == ' ' ? is_blank(c) : c == delimiter_; }
    bool at_cell_end() const { return done() || is_delimiter(text_[at_]) || text_[at_] == '\n'; }

    void skip_blanks() {
        while (!at_cell_end() && is_blank(text_[at_]))
            ++at_;
    }

    void skip_aligning_spaces() {
        while (delimiter_ == ' ' && !done() && is_blank(text_[at_]))
            ++at_;
    }

    // False at the end of the line.
    bool pass_delimiter() {
        skip_aligning_spaces();
        if (delimiter_ == ' ' && !done() && text_[at_] != '\n')
            return true;
        return !done() && text_[at_++] != '\n';
    }

    Cell cell() {
        skip_aligning_spaces();
        skip_blanks();
        const bool formula = text_[at_] == '=' && text_[at_ + 1] == '"'; // Excel's ="007"
        at_ += formula ? 1 : 0;
        if (text_[at_] == '"') {
            // A cell that holds the delimiter needs its quotes even as a number.
            const std::string_view inner = trim(quoted_cell());
            return {inner, !formula && !inner.empty() && inner.find(delimiter_) == inner.npos};
        }
        const std::size_t begin = at_;
        while (!at_cell_end())
            ++at_;
        return {trim({text_.data() + begin, at_ - begin})};
    }

    std::string_view quoted_cell() {
        const std::int64_t first_line = line_;
        const std::size_t begin = ++at_;
        std::size_t end = begin;
        for (;; ++at_) {
            if (done())
                refuse(first_line, "a quote is never closed: the file may be truncated");
            if (text_[at_] == '"' && text_[++at_] != '"')
                break;
            line_ += text_[at_] == '\n';
            text_[end++] = text_[at_];
        }
        skip_blanks();
        if (!at_cell_end())
            refuse(line_, "text follows a closing quote; a quote inside a cell is written twice");
        return {text_.data() + begin, end - begin};
    }

    std::string &text_;
    char delimiter_;
    std::size_t at_ = 0;
    std::int64_t line_ = 1;
};

// The number of cells up to the last that is not blank.
std::size_t used_width(const Record &record) {
    std::size_t width = record.cells.size();
    while (width > 0 && record.cells[width - 1].empty())
        --width;
    return width;
}

// Quotes mark text only where the writer leaves numbers without them.
void forget_idle_quotes(std::vector<Record> &records) {
    for (const Record &record : records)
        for (const Cell &cell : record.cells)
            if (!cell.quoted && cell.find(',') == cell.npos && any_number(cell))
                return;
    for (Record &record : records)
        for (Cell &cell : record.cells)
            cell.quoted = false;
}

bool is_name(const Cell &cell) {
    return cell.quoted || is_word(cell);
}

// R's write.table and pandas' to_string leave the corner out of the header. Between spaces a title
// has several cells too, so there the labels below must bear it out.
bool lacks_corner(std::span<const Record> records, std::size_t width, char delimiter) {
    const auto &header = records.front().cells;
    if (records.size() < 2 || header.size() + 1 != width)
        return false;
    const auto below = records.subspan(1);
    const auto label = [](const Record &record) { return record.cells.front(); };
    const auto number = [](const Record &record) { return parse_integer(record.cells.front()); };
    const bool named =
        std::ranges::all_of(below, is_name, label) && !is_name(below[0].cells.back());
    const bool numbered =
        below.size() > 1 && number(below[0]) &&
        std::ranges::adjacent_find(below, std::greater_equal(), number) == below.end();
    if (std::ranges::all_of(header, [](const Cell &cell) { return cell.quoted || is_text(cell); }))
        return delimiter != ' ' || header.front().quoted || named || numbered;
    return (named && !is_word(header.front())) ||
           (numbered && header.size() > 1 && parse_integer(header[0]) &&
            std::ranges::adjacent_find(header, std::greater_equal(), parse_integer) ==
                header.end());
}

// Between spaces, a title starts with a word and does not fit the table below it.
std::size_t count_spaced_titles(std::span<const Record> records) {
    const std::size_t width = records[records.size() / 2].cells.size();
    std::size_t count = 0;
    for (; count + 1 < records.size(); ++count) {
        const auto &cells = records[count].cells;
        const bool above_header = std::ranges::all_of(records[count + 1].cells, is_name);
        const bool prose = is_word(cells[0]) && (cells.size() == 1 || is_word(cells[1]));
        if (!prose || (!above_header &&
                       (cells.size() == width || lacks_corner(records.subspan(count), width, ' '))))
            break;
    }
    return count;
}

// A title is a lone text above a wider table. Padded with blank cells it could also be the label of
// an empty row, so then the table must start with a header or have no row labels.
std::size_t count_titles(const std::vector<Record> &records) {
    const auto table = std::ranges::find_if(records, [](const Record &record) {
        return used_width(record) > 1 || !is_word(record.cells.front());
    });
    if (table == records.end() || used_width(*table) == 1)
        return 0;
    if (records.front().cells.size() == 1 || !is_text(table->cells.front()) ||
        std::any_of(table->cells.begin() + 1, table->cells.end(), is_word))
        return static_cast<std::size_t>(table - records.begin());
    return 0;
}

// "Source: ..." below the table. Other text may be the label of an empty or a truncated row.
bool is_footnote(const Record &record) {
    const std::string text = lowercase(record.cells.front());
    return used_width(record) == 1 && is_word(text) &&
           (record.cells.size() == 1 ? text.find(' ') != text.npos
                                     : text.starts_with("source:") || text.starts_with("note:") ||
                                           text.starts_with("notes:"));
}

void drop_surrounding_text(Sheet &sheet) {
    auto &records = sheet.records;
    sheet.title_lines =
        sheet.delimiter == ' ' ? count_spaced_titles(records) : count_titles(records);
    records.erase(records.begin(),
                  records.begin() + static_cast<std::ptrdiff_t>(sheet.title_lines));
    for (; records.size() > 1 && used_width(records[0]) > 1 && is_footnote(records.back());
         ++sheet.footnote_lines)
        records.pop_back();
}

std::vector<std::string_view> names_in_comment(std::string_view comment, const Sheet &sheet) {
    comment.remove_prefix(std::min(comment.find_first_not_of("# "), comment.size()));
    const bool spaced = sheet.delimiter == ' ' || comment.find(sheet.delimiter) == comment.npos;
    std::vector<std::string_view> names;
    while (!comment.empty()) {
        const std::size_t end = std::min(comment.find(sheet.delimiter), comment.size());
        names.push_back(spaced ? take_word(comment) : trim(comment.substr(0, end)));
        comment.remove_prefix(spaced ? 0 : std::min(end + 1, comment.size()));
    }
    if (names.size() != sheet.width())
        names.clear();
    return names;
}

// Tells whether blank cells were cut from the end of every row.
bool make_rectangular(std::vector<Record> &records, char delimiter) {
    const Record &widest = *std::ranges::max_element(records, {}, used_width);
    const std::size_t width = used_width(widest);
    if (lacks_corner(records, width, delimiter))
        records.front().cells.emplace(records.front().cells.begin());
    bool all_cut = true;
    for (Record &record : records) {
        all_cut = all_cut && record.cells.size() > width;
        if (record.cells.size() < width)
            refuse(record.line, "only " + std::to_string(record.cells.size()) + " of the " +
                                    std::to_string(width) + " cells that line " +
                                    std::to_string(widest.line) +
                                    " has: the file is truncated, or a cell holds the delimiter "
                                    "(for decimal commas give --decimal comma)");
        record.cells.resize(width);
    }
    return all_cut;
}

bool drop_blank_columns(std::vector<Record> &records) {
    std::vector<bool> used(records.front().cells.size());
    for (const Record &record : records)
        for (std::size_t col = 0; col < used.size(); ++col)
            used[col] = used[col] || !record.cells[col].empty();
    for (Record &record : records) {
        std::size_t kept = 0;
        for (std::size_t col = 0; col < used.size(); ++col)
            if (used[col])
                record.cells[kept++] = record.cells[col];
        record.cells.resize(kept);
    }
    return records.front().cells.size() < used.size();
}

} // namespace

Sheet cut_sheet(std::string &text, const ReadOptions &options) {
    const bool declared = text.size() > 5 && text.starts_with("sep=") && text[5] == '\n';
    Sheet sheet{declared ? text[4] : find_delimiter(text, options.decimal), {}};
    const auto cells = std::ranges::count(text, sheet.delimiter) + std::ranges::count(text, '\n');
    require_memory(64.0 * static_cast<double>(cells), "the table", options);

    Cutter cutter(text, sheet.delimiter);
    if (declared)
        cutter.skip_line();
    std::string_view comment;
    while (!cutter.done()) {
        if (const std::string_view line = trim(cutter.peek_line()); is_comment(line)) {
            comment = sheet.records.empty() ? line : comment;
            ++sheet.comment_lines;
            cutter.skip_line();
        } else if (Record record = cutter.record(); used_width(record) > 0) {
            sheet.records.push_back(std::move(record));
        } else if (record.cells.size() > 1) {
            sheet.blank_row_line = record.line;
        }
    }
    if (sheet.records.empty())
        refuse("the file holds no data");
    forget_idle_quotes(sheet.records);
    drop_surrounding_text(sheet);
    const bool trimmed = make_rectangular(sheet.records, sheet.delimiter);
    sheet.had_blank_column = drop_blank_columns(sheet.records) || trimmed;
    sheet.comment_names = names_in_comment(comment, sheet);
    return sheet;
}

} // namespace cbalance::io
