#include "read_matrix.hpp"

#include "cell.hpp"
#include "matrix_market.hpp"
#include "rutherford_boeing.hpp"
#include "table.hpp"
#include "text.hpp"

namespace cbalance::io {
namespace {

// A size line and as many entries as it promises, but no banner.
bool looks_like_coordinates(const Sheet &sheet) {
    if (sheet.width() != 3 ||
        parse_integer(sheet.cell(0, 2)) != static_cast<std::int64_t>(sheet.height()) - 1)
        return false;
    for (std::size_t col = 0; col < 2; ++col) {
        const auto size = parse_integer(sheet.cell(0, col));
        for (const Record &record : sheet.records)
            if (const auto index = parse_integer(record.cells[col]); !index || index > size)
                return false;
    }
    return true;
}

} // namespace

Matrix parse_matrix(std::string bytes, const ReadOptions &options, std::string_view name) {
    std::string text = decode_text(std::move(bytes), options);
    const std::size_t start = text.find_first_not_of(" \t\n");
    if (start == std::string::npos)
        refuse("the file is empty");
    Lines lines(text);
    if (const auto banner = read_banner(lines))
        return read_matrix_market(lines, *banner, options);
    if (is_rutherford_boeing(text))
        return read_rutherford_boeing(text, options);

    const bool is_table = names_table(name) || options.labels != Labels::detect ||
                          options.form != Form::detect || !options.columns.empty();
    if (!is_table && (extension(name) == "mtx" || text[start] == '%'))
        refuse_missing_banner(lines.number());
    const Sheet sheet = cut_sheet(text, options);
    if (!is_table && (sheet.delimiter == '\0' || looks_like_coordinates(sheet)))
        refuse_missing_banner(lines.number());
    return read_table(sheet, options);
}

Matrix read_matrix(const std::string &path, const ReadOptions &options) {
    return naming_file(path,
                       [&] { return parse_matrix(read_bytes(path, options), options, path); });
}

} // namespace cbalance::io
