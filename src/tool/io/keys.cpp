#include "keys.hpp"

#include "cell.hpp"
#include "error.hpp"
#include "strings.hpp"
#include "values.hpp"
#include "vocabulary.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace cbalance::io {
namespace {

using Names = std::vector<std::string>;

// Names, numbered as they first come.
struct Numbering {
    Names names;
    std::unordered_map<std::string, std::size_t> numbers;

    Numbering() = default;
    explicit Numbering(const Names &all) {
        for (const std::string &name : all)
            add(name);
    }

    std::size_t add(const std::string &name) {
        const auto [found, is_new] = numbers.try_emplace(name, names.size());
        if (is_new)
            names.push_back(name);
        return found->second;
    }
};

// A key of three cells is a genomic bin, chr1:0-1000.
std::string key_of(const Sheet &sheet, std::size_t row, const std::vector<std::size_t> &key) {
    if (sheet.cell(row, key[0]).empty())
        refuse(sheet.records[row].line, "column " + std::to_string(key[0] + 1) +
                                            " is blank, but in a long table it is a key; fill it "
                                            "in, or give --form wide");
    if (key.size() == 1)
        return label_of(sheet, row, key);
    return std::string(sheet.cell(row, key[0])) + ':' + std::string(sheet.cell(row, key[1])) + '-' +
           std::string(sheet.cell(row, key[2]));
}

Keys as_they_come(const Sheet &sheet, const Layout &layout) {
    Numbering rows, cols;
    Keys keys;
    for (std::size_t row = layout.header_rows; row < sheet.height(); ++row)
        keys.places.emplace_back(rows.add(key_of(sheet, row, layout.row_key)),
                                 cols.add(key_of(sheet, row, layout.col_key)));
    keys.row_labels = std::move(rows.names);
    keys.col_labels = std::move(cols.names);
    return keys;
}

// A slip in typing a key makes a row or a column of its own, and so does a missing key.
void doubt_keys(const Names &names, Reading &reading) {
    std::unordered_map<std::string, const std::string *> seen;
    const bool numbers = 2 * std::ranges::count_if(names, is_text) <= std::ssize(names);
    for (const std::string &name : names) {
        std::string plain = lowercase(name);
        plain.erase(plain.find_last_not_of(". ") + 1);
        const auto [found, is_new] = seen.try_emplace(plain, &name);
        const bool stray = numbers && is_text(name) && !mentions_total(name);
        if (is_new && !stray)
            continue;
        reading.warnings.push_back(
            "in this long table, the key " + quote(name) +
            (stray ? " is text among numbers" : " is nearly " + quote(*found->second)) +
            ", and has a row or column of its own; correct it if that is a slip");
        return;
    }
}

bool runs_through_grid(const Keys &keys) {
    const std::size_t m = keys.row_labels.size(), n = keys.col_labels.size();
    bool by_rows = keys.places.size() == m * n, by_cols = by_rows;
    for (std::size_t k = 0; k < keys.places.size(); ++k) {
        by_rows = by_rows && keys.places[k] == std::pair(k / n, k % n);
        by_cols = by_cols && keys.places[k] == std::pair(k % m, k / m);
    }
    return by_rows || by_cols;
}

Names ordered(Names names, bool bins, bool keep_text) {
    std::unordered_map<std::string, std::pair<std::size_t, double>> rank;
    Numbering chromosomes;
    bool numeric = true;
    for (const std::string &name : names) {
        const std::size_t colon = bins ? name.rfind(':') : name.npos;
        const auto number =
            any_number(bins ? name.substr(colon + 1, name.find('-', colon + 2) - colon - 1) : name);
        numeric = numeric && (number || mentions_total(name));
        rank[name] = {bins ? chromosomes.add(name.substr(0, colon)) : 0, number.value_or(HUGE_VAL)};
    }
    if (numeric)
        std::ranges::stable_sort(names, {}, [&](const std::string &name) { return rank.at(name); });
    else if (!keep_text)
        std::ranges::sort(names);
    return names;
}

Keys renumbered(Keys keys, Names row_labels, Names col_labels) {
    const auto new_places = [](const Names &from, const Names &to) {
        const Numbering numbering(to);
        std::vector<std::size_t> places;
        for (const std::string &name : from)
            places.push_back(numbering.numbers.at(name));
        return places;
    };
    const auto new_row = new_places(keys.row_labels, row_labels);
    const auto new_col = new_places(keys.col_labels, col_labels);
    for (auto &[row, col] : keys.places) {
        row = new_row[row];
        col = new_col[col];
    }
    return {std::move(row_labels), std::move(col_labels), std::move(keys.places)};
}

// There are entries off the diagonal, and none of them has its mirror image.
bool is_one_sided(const Keys &square) {
    auto places = square.places;
    std::erase_if(places, [](const auto &place) { return place.first == place.second; });
    std::ranges::sort(places);
    return !places.empty() && std::ranges::none_of(places, [&](const auto &place) {
        return std::ranges::binary_search(places, std::pair(place.second, place.first));
    });
}

// cooler stores the upper triangle of a symmetric matrix, and without a header prints bare numbers.
bool should_mirror(const Keys &square, bool overlap, const Layout &layout,
                   const ReadOptions &options, Reading &reading) {
    if (options.mirror == Mirror::no || !is_one_sided(square))
        return false;
    if (options.mirror == Mirror::yes || layout.from_cooler)
        return true;
    const auto all = [&](auto in_order) {
        return std::ranges::all_of(
            square.places, [&](const auto &place) { return in_order(place.first, place.second); });
    };
    const bool upper = all(std::less_equal());
    if (options.square || !overlap || !(upper || all(std::greater_equal())))
        return false;
    const bool mirror = upper && layout.header_rows == 0 && any_number(square.row_labels[0]);
    reading.warnings.emplace_back(
        mirror ? "the long table has the upper triangle only, as cooler dump writes it, and was "
                 "mirrored; give --symmetric to confirm, or --symmetric=0 for a triangular matrix"
               : "the long table has one triangle only, and was read as a triangular matrix; give "
                 "--symmetric to mirror it, or --symmetric=0 to confirm");
    return mirror;
}

} // namespace

Keys number_keys(const Sheet &sheet, const Layout &layout, const ReadOptions &options,
                 Reading &reading) {
    const Keys listed = as_they_come(sheet, layout);
    doubt_keys(listed.row_labels, reading);
    doubt_keys(listed.col_labels, reading);
    const auto in_order = [bins = layout.row_key.size() > 1, keep = runs_through_grid(listed)](
                              const Names &names) { return ordered(names, bins, keep); };
    Numbering both(listed.row_labels);
    for (const std::string &name : listed.col_labels)
        both.add(name);
    const Names all = in_order(both.names);
    const std::size_t common = listed.row_labels.size() + listed.col_labels.size() - all.size();
    Keys square = renumbered(listed, all, all);
    square.mirrored =
        should_mirror(square, all.size() > 2 && 2 * common >= all.size(), layout, options, reading);
    if (square.mirrored)
        reading.notes.emplace_back("one triangle only, mirrored");
    if (square.mirrored || options.square || common == all.size())
        return square;
    return renumbered(listed, in_order(listed.row_labels), in_order(listed.col_labels));
}

} // namespace cbalance::io
