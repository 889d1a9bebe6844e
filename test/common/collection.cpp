#include "common/collection.hpp"

#include "io/read_matrix.hpp"
#include "io/text.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <stdexcept>

namespace cbalance::testing {
namespace {

using Words = std::vector<std::string>;

std::string folder() {
    const char *path = std::getenv("CBALANCE_MATRICES");
    return path ? path : "";
}

std::string path_of(const std::string &file) {
    if (!have_collection())
        throw std::runtime_error("CBALANCE_MATRICES is not set, and " + file + " is needed");
    return folder() + "/" + file;
}

Words split(const std::string &text, char separator) {
    Words words;
    for (size_t begin = 0; begin < text.size();) {
        const size_t end = std::min(text.find(separator, begin), text.size());
        words.push_back(text.substr(begin, end - begin));
        begin = end + 1;
    }
    return words;
}

Words column_of(const std::string &file, const std::string &heading) {
    Words lines = split(io::decode_text(io::read_bytes(path_of(file), {}), {}), '\n');
    std::erase_if(lines, [](const std::string &line) { return line.empty() || line[0] == '#'; });
    const Words headings = split(lines.at(0), '\t');
    const auto place = std::find(headings.begin(), headings.end(), heading) - headings.begin();
    Words column;
    for (size_t k = 1; k < lines.size(); ++k)
        column.push_back(split(lines[k], '\t').at(static_cast<size_t>(place)));
    return column;
}

} // namespace

Matrix load_matrix(const std::string &path) {
    const io::Matrix file = io::read_matrix(path);
    std::vector<Entry> entries;
    file.for_each_entry([&](size_t row, size_t col, size_t k) {
        const double *value = &file.values[k * file.values_per_entry()];
        entries.push_back({row, col, file.is_complex ? std::hypot(value[0], value[1]) : value[0]});
    });
    return from_entries(static_cast<size_t>(file.rows), static_cast<size_t>(file.cols), entries);
}

bool have_collection() {
    return !folder().empty();
}

std::vector<CollectionEntry> collection() {
    if (!have_collection())
        return {};
    const Words names = column_of("INDEX.tsv", "name");
    const Words rows = column_of("INDEX.tsv", "rows");
    const Words cols = column_of("INDEX.tsv", "cols");
    const Words kinds = column_of("INDEX.tsv", "kind");
    std::vector<CollectionEntry> entries(names.size());
    for (size_t k = 0; k < names.size(); ++k)
        entries[k] = {names[k], std::stoul(rows[k]), std::stoul(cols[k]), kinds[k]};
    return entries;
}

Matrix collection_matrix(const std::string &name) {
    return load_matrix(path_of(name + ".mtx.gz"));
}

Vector collection_column(const std::string &file, const std::string &heading) {
    Vector numbers;
    for (const std::string &word : column_of(file, heading))
        numbers.push_back(std::stod(word));
    return numbers;
}

} // namespace cbalance::testing
