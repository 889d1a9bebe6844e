#include "sheet.hpp"

#include "cell.hpp"
#include "error.hpp"
#include "strings.hpp"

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

// The comma comes last, since beside tabs or semicolons it is a decimal mark.
char find_delimiter(std::string_view text, Decimal decimal) {
    for (const char delimiter : std::string_view(decimal == Decimal::comma ? "\t;" : "\t;,")) {
        std::size_t with = 0;
        std::size_t without = 0;
        Lines lines(text);
        for (std::string_view line; lines.next(line);)
            if (line = trim(line); !line.empty() && !is_comment(line))
                ++(has_unquoted(line, delimiter) ? with : without);
        if (with > 0 && (with >= without || delimiter == ','))
            return delimiter;
    }
    return '\0';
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
            record.cells.push_back(trim(cell()));
        while (!done() && text_[at_++] != '\n');
        ++line_;
        return record;
    }

  private:
    bool at_cell_end() const { return done() || text_[at_] == delimiter_ || text_[at_] == '\n'; }

    void skip_blanks() {
        while (!at_cell_end() && is_blank(text_[at_]))
            ++at_;
    }

    std::string_view cell() {
        skip_blanks();
        if (text_[at_] == '=' && text_[at_ + 1] == '"') // Excel's way to keep "007" as text
            ++at_;
        if (text_[at_] == '"')
            return quoted_cell();
        const std::size_t begin = at_;
        while (!at_cell_end())
            ++at_;
        return {text_.data() + begin, at_ - begin};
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

// A title is a lone text above a wider table. Padded with blank cells it could also be the label of
// an empty row, so then the table must start with a header or have no row labels.
void drop_titles(std::vector<Record> &records) {
    const auto table = std::ranges::find_if(records, [](const Record &record) {
        return used_width(record) > 1 || !is_text(record.cells.front());
    });
    if (table == records.end() || used_width(*table) == 1)
        return;
    if (records.front().cells.size() == 1 || !is_text(table->cells.front()) ||
        std::any_of(table->cells.begin() + 1, table->cells.end(), is_text))
        records.erase(records.begin(), table);
}

// Tells whether blank cells were cut from the end of every row.
bool make_rectangular(std::vector<Record> &records) {
    const Record &widest = *std::ranges::max_element(records, {}, used_width);
    const std::size_t width = used_width(widest);
    // R's write.table leaves the corner out of the header.
    auto &header = records.front().cells;
    if (header.size() + 1 == width && std::ranges::all_of(header, is_text))
        header.emplace(header.begin());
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
    while (!cutter.done()) {
        if (is_comment(trim(cutter.peek_line())))
            cutter.skip_line();
        else if (Record record = cutter.record(); used_width(record) > 0)
            sheet.records.push_back(std::move(record));
        else if (record.cells.size() > 1)
            sheet.blank_row_line = record.line;
    }
    if (sheet.records.empty())
        refuse("the file holds no data");
    drop_titles(sheet.records);
    const bool trimmed = make_rectangular(sheet.records);
    sheet.had_blank_column = drop_blank_columns(sheet.records) || trimmed;
    return sheet;
}

} // namespace cbalance::io
