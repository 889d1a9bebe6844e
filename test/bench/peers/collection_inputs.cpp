#include "bench/peers/inputs.hpp"
#include "common/calls.hpp"
#include "common/checks.hpp"
#include "common/collection.hpp"

#include <btf.h>

#include <algorithm>
#include <cmath>

namespace cbalance::testing {
namespace {

constexpr size_t least_entries = 10000;

using Labels = std::vector<size_t>;

template <class Predicate>
Matrix without(const Matrix &a, Predicate unwanted) {
    std::vector<Entry> entries = entries_of(a);
    std::erase_if(entries, unwanted);
    return from_entries(a.row_count(), a.col_count(), entries);
}

// Transposing twice sorts the rows.
Matrix magnitudes(const std::string &name) {
    Matrix a = transpose(transpose(collection_matrix(name)));
    for (double &value : a.values)
        value = std::abs(value);
    return without(a, [](const Entry &entry) { return entry.value == 0; });
}

Matrix filtered_contacts(const Matrix &map) {
    const Matrix a = without(map, [](const Entry &entry) {
        return std::max(entry.row, entry.col) - std::min(entry.row, entry.col) < 2;
    });
    const auto is_sparse = [&](size_t bin) { return a.rowptr[bin + 1] - a.rowptr[bin] < 10; };
    return without(
        a, [&](const Entry &entry) { return is_sparse(entry.row) || is_sparse(entry.col); });
}

// For each index, the number of earlier ones with this label; and last, their total.
Labels places_in(const Labels &labels, size_t block) {
    Labels places{0};
    for (const size_t label : labels)
        places.push_back(places.back() + (label == block ? 1 : 0));
    return places;
}

// The diagonal block with the most entries, its rows and columns in their old order.
Matrix largest_block(const Matrix &a, const Labels &of_row, const Labels &of_col) {
    std::vector<Entry> entries = entries_of(a);
    std::erase_if(entries, [&](const Entry &e) { return of_row[e.row] != of_col[e.col]; });
    Labels counts(a.row_count());
    for (const Entry &entry : entries)
        ++counts[of_row[entry.row]];
    const auto block = static_cast<size_t>(std::ranges::max_element(counts) - counts.begin());
    std::erase_if(entries, [&](const Entry &entry) { return of_row[entry.row] != block; });
    const Labels rows = places_in(of_row, block), cols = places_in(of_col, block);
    for (Entry &entry : entries)
        entry = {rows[entry.row], cols[entry.col], entry.value};
    return from_entries(rows.back(), cols.back(), entries);
}

Matrix largest_strong_component(const Matrix &a) {
    const Labels labels = strong_components(a).label;
    return largest_block(a, labels, labels);
}

// Empty without a perfect matching. BTF reads columns, so its rows are our columns.
Matrix largest_indecomposable_block(Matrix a) {
    const size_t n = a.row_count();
    std::vector<int> cols(n), rows(n), starts(n + 1), scratch(5 * n);
    double work = 0;
    int matched = 0;
    btf_order(a.rows, a.rowptr.data(), a.colind.data(), 0, &work, cols.data(), rows.data(),
              starts.data(), &matched, scratch.data());
    if (n == 0 || matched < a.rows)
        return {};
    Labels of_row(n), of_col(n);
    for (size_t k = 0, block = 0; k < n; ++k) {
        if (k == static_cast<size_t>(starts[block + 1]))
            ++block;
        of_row[static_cast<size_t>(rows[k])] = of_col[static_cast<size_t>(cols[k])] = block;
    }
    return largest_block(a, of_row, of_col);
}

// Whether a rectangular matrix has an exact scaling is a flow problem, left to the library.
bool has_exact_scaling(const Matrix &a) {
    const Handle h{{"threads", 1}};
    return scale(h, a).status != CBALANCE_INFEASIBLE && h.get("vanishing") == 0;
}

bool is_symmetric(const Matrix &a) {
    const Matrix other = transpose(a);
    return a.rowptr == other.rowptr && a.colind == other.colind && a.values == other.values;
}

std::optional<Problem> balancing_problem(const CollectionEntry &entry) {
    const Matrix a = largest_strong_component(magnitudes(entry.name));
    if (a.values.size() < least_entries)
        return {};
    return Problem{Task::balance, a};
}

std::optional<Problem> scaling_problem(const CollectionEntry &entry) {
    Matrix a = magnitudes(entry.name);
    if (entry.kind == "hic")
        a = largest_strong_component(filtered_contacts(a));
    if (a.rows == a.cols)
        a = largest_indecomposable_block(a);
    if (a.values.size() < least_entries || (a.rows != a.cols && !has_exact_scaling(a)))
        return {};
    if (is_symmetric(a))
        return Problem{Task::symmetric, transpose(lower_triangle(a))};
    return Problem{Task::scale, a};
}

} // namespace

std::vector<Input> collection_inputs() {
    std::vector<Input> inputs;
    for (const CollectionEntry &entry : collection()) {
        const bool is_map = entry.kind == "hic";
        if (entry.rows == entry.cols && !is_map)
            inputs.push_back(
                {entry.name, "balance", {"race"}, [=] { return balancing_problem(entry); }});
        inputs.push_back({entry.name, "scale", {"race"}, [=] { return scaling_problem(entry); }});
        if (is_map)
            inputs.back().sections.emplace_back("cooler");
    }
    return inputs;
}

} // namespace cbalance::testing
